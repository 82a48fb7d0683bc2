"""Translatable sentences, printed numbers, and their translation."""
