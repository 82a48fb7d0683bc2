"""The document frame: Jinja templates, CSS, the default policy and the core's translations."""
