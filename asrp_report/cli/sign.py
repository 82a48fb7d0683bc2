"""`asrp-report sign`: a digital signature on a PDF."""

import os
from pathlib import Path

import click

from ..model.errors import in_language
from ..wording.text import Say, Text
from .console import echo
from .options import FILE

PASSPHRASE_VARIABLE = "ASRP_REPORT_PASSPHRASE"


@click.command("sign")
@click.argument("pdf", type=FILE)
@click.option(
    "--key", required=True, type=FILE, help="A PKCS#12 file (.p12, .pfx) with the key and its certificate."
)
@click.option("-o", "--output", type=FILE, help="The signed PDF. [default: NAME-signed.pdf beside the input]")
@click.option("--in-place", is_flag=True, help="Replace the input with the signed PDF.")
@click.option("--passphrase-file", type=FILE, help="A file whose first line is the key's passphrase.")
@click.option("--reason", help="Why you sign, such as Reviewed or Approved.")
@click.option(
    "--language", type=click.Choice(["en", "ko"]), help="The language of messages; the report's by default."
)
def command(
    pdf: Path,
    key: Path,
    output: Path | None,
    in_place: bool,
    passphrase_file: Path | None,
    reason: str | None,
    language: str | None,
) -> None:
    """Sign a report's PDF with a PKCS#12 key, offline.

    The passphrase comes from --passphrase-file, else from the environment variable
    ASRP_REPORT_PASSPHRASE, else from a prompt. Several people may sign in turn.

    \b
    Examples:
      asrp-report sign report.pdf --key reviewer.p12 --reason Reviewed -o reviewed.pdf
      asrp-report sign reviewed.pdf --key approver.p12 --reason Approved -o approved.pdf
    """
    from ..audit.signing import load_signer, refuse_altered, signed
    from ..record.container import Container
    from ..render.outputs import format_of
    from ..spec.sources import read_file
    from ..system.safe_writing import refuse_overwriting, write_atomically
    from ..wording.translator import Translator

    if output and in_place:
        raise click.UsageError("Give either --output or --in-place.")
    output = pdf if in_place else output or pdf.with_name(f"{pdf.stem}-signed.pdf")
    with in_language(language):
        container = Container(read_file(pdf, str(pdf)), str(pdf))
    say = Translator(language or container.language)
    with in_language(say.language):
        format_of(output, ["pdf"])
        refuse_overwriting([output], filter(None, [key, passphrase_file, None if in_place else pdf]))
        refuse_altered(container)
        signer = load_signer(
            read_file(key, str(key)), str(key), lambda: _passphrase(passphrase_file, key, say)
        )
        write_atomically({output: signed(container, signer, reason)})
    echo(say(Text("Signed by {signer}", signer=signer.signing_cert.subject.human_friendly)))
    echo(say(Text("Wrote {path}", path=str(output))))


def _passphrase(file: Path | None, key: Path, say: Say) -> bytes:
    from ..spec.sources import read_file

    if file:
        content = read_file(file, str(file))
        if content.startswith((b"\xff\xfe", b"\xfe\xff")):  # as Windows PowerShell writes it
            content = content.decode("utf-16", "replace").encode()
        return next(iter(content.removeprefix(b"\xef\xbb\xbf").splitlines()), b"")
    if PASSPHRASE_VARIABLE in os.environ:
        return os.fsencode(os.environ[PASSPHRASE_VARIABLE])
    typed: str = click.prompt(say(Text("Passphrase for {name}", name=key.name)), hide_input=True, err=True)
    return typed.encode()
