"""A portfolio's valuation: its rows in each format, and its summary."""
