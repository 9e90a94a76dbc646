"""The readers of transitions, payments and prevalence, for ranges and files alike."""
