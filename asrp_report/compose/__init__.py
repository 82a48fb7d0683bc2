"""Evaluation -> one document, worded and numbered, that every output format prints."""
