"""Valuing many policies at one date."""
