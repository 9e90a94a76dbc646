"""Policies on any set of states, such as long-term care: one yearly Markov engine."""
