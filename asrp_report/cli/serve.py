"""`asrp-report serve`: the local web page."""

import click

from ..wording.catalogue import LANGUAGES
from ..wording.text import Text
from .console import echo
from .options import registry


@click.command("serve")
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="The port; a free one by default.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(port: int, no_browser: bool) -> None:
    """Make, verify and compare reports in your web browser.

    The page runs on this computer alone, at the address that is printed. Work that has not been
    downloaded is lost when the command ends.

    \b
    Examples:
      asrp-report serve
      asrp-report serve --port 8765 --no-browser
    """
    from ..web.server import serve
    from ..wording.translator import Translator

    def announce(address: str) -> None:
        echo(address)
        text = Text("Open this address. Keep this window open while you work; Ctrl-C ends it.")
        for language in LANGUAGES:
            echo(Translator(language)(text))

    serve(registry(), port, not no_browser, announce)
