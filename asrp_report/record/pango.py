"""Alone in its module, so that the process that has loaded WeasyPrint can answer and import nothing else."""


def pango_version() -> str:
    from weasyprint.text.ffi import pango

    return str(pango.pango_version())
