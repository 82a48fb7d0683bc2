"""Reasons to doubt the result."""
