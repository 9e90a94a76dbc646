"""Surplus and ruin by year: the yearly model in live formulas, beside the simulated fund."""
