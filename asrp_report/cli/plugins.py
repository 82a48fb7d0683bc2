"""`asrp-report plugins`: the analyses that are installed."""

import click

from .console import echo
from .options import registry


@click.command("plugins")
def command() -> None:
    """List the analyses, and any plugin that cannot be used.

    \b
    Example:
      asrp-report plugins --plugins-dir my-plugins
    """
    found = registry()
    width = max(map(len, found.plugins), default=0)
    for name, plugin in found.plugins.items():
        title = getattr(plugin.info.title, "template", plugin.info.title)
        echo(f"{name:{width}}  {title} ({' '.join(filter(None, [plugin.origin, plugin.version]))})")
    for fault in found.faults:
        echo(f"Warning: {fault}", err=True)
