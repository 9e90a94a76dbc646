"""Fitting mortality laws to a table."""
