"""The local web page: a front door to the same pipeline, for people who never open a terminal.

`server` runs the `app` behind its `guard`. The `views` change a `draft` in the `workspace`, and hand all
computing to `tasks`, which `jobs` runs in another process.
"""
