"""Simulations of coverage and of wrong codes, one module per plugin."""
