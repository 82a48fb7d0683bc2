"""The tables: of the plans, and of the results."""
