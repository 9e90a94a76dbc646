"""Expense lists, in the long and the wide form, from ranges and files alike."""
