"""The figures, drawn only when a page is made."""
