"""Measurements of speed and of how far the codes can be trusted."""
