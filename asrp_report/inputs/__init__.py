"""Bytes of a user's file -> typed tables whose cells trace back to file, sheet and row."""
