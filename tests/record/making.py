"""Builds small synthetic reports, and edits them as someone with a PDF library would."""

import hashlib
import io
import json
import re
from pathlib import Path

import pikepdf
from click.testing import CliRunner

from asrp_report.cli import main
from asrp_report.record.container import Container
from asrp_report.record.seal import page_digests

PLUGINS = Path(__file__).parent / "plugins"
DATA = "lot,failed,remark\nL1,0,bunker-seven\nL2,1,\nL3,4,\n"
RETESTED = "lot,failed,remark\nL0,0,\nL1,0,\nL2,3,\nL3,4,\n"
MANIFEST = "asrp-record.json"


def run(*arguments, plugins=PLUGINS, **options):
    words = ["--debug", *(["--plugins-dir", plugins] if plugins else []), *arguments]
    return CliRunner().invoke(main, [str(word) for word in words], **options)


def run_plainly(*arguments, **options):
    """Without --debug, so that bad input is a message."""
    return CliRunner().invoke(main, [str(word) for word in ("--plugins-dir", PLUGINS, *arguments)], **options)


def write_spec(folder, report="", analysis="", data=DATA, date="date = 2020-01-15"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "data.csv").write_text(data, "utf-8", newline="")
    text = f'[report]\n{date}\n{report}\n[[analysis]]\nplugin = "tally"\ndata = "data.csv"\n{analysis}\n'
    (folder / "report.toml").write_text(text, "utf-8")
    return folder / "report.toml"


def build(spec, name="report.pdf", *options):
    result = run("build", spec, "-o", spec.parent / name, *options, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return spec.parent / name


def verify(pdf, *options, **keywords):
    """The verdict, and all that was printed."""
    result = run("verify", pdf, "--language", "en", *options, catch_exceptions=False, **keywords)
    verdict = result.stdout.splitlines()[0].rpartition(": ")[2]
    assert result.exit_code == (0 if verdict == "INTACT" else 1), result.output
    return verdict, result.stdout


def later_plugin(folder, old, new):
    """A folder with another version of the tally plugin."""
    (folder / "tally.py").write_text((PLUGINS / "tally.py").read_text().replace(old, new))
    return folder


def fingerprint(document):
    """Equal for documents of the same content."""
    return re.sub(r"0x[0-9a-fA-F]+|\w*Path\([^)]*\)", "", repr(document))


def attachments(path):
    with pikepdf.open(path) as pdf:
        return {name: spec.get_file().read_bytes() for name, spec in pdf.attachments.items()}


def replace_attachment(pdf, name, change):
    stream = pdf.attachments[name].get_file().obj
    stream.write(change(stream.read_bytes()))


def edit_json(pdf, name, change):
    def edited(content):
        change(fields := json.loads(content))
        return json.dumps(fields).encode()

    replace_attachment(pdf, name, edited)


def reseal(pdf):
    """Makes the record agree with the edited file, as a careful forger would."""
    pdf.save(stream := io.BytesIO())
    pages = page_digests(Container(stream.getvalue(), ""))

    def update(manifest):
        manifest["pages"] = pages
        for name in manifest["made"]:
            manifest["made"][name] = hashlib.sha256(pdf.attachments[name].get_file().read_bytes()).hexdigest()

    edit_json(pdf, MANIFEST, update)


def edited(path, target, *changes):
    with pikepdf.open(path) as pdf:
        for change in changes:
            change(pdf)
        pdf.save(target)
    return target
