"""Cells, text and files become domain values. All leniency lives here."""
