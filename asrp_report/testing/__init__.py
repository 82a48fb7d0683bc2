"""Checks for plugin authors to run under pytest. Public."""

from .translations import missing_translations

__all__ = ["missing_translations"]
