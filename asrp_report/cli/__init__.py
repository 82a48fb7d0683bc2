"""The `asrp-report` command. Command modules import their machinery only when run, to keep help instant."""

from .group import main

__all__ = ["main"]
