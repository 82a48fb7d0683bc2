import os
from pathlib import Path


def test_an_input_is_never_overwritten_even_through_a_link(toy):
    spec = toy.spec()
    before = Path("data.csv").read_bytes()
    os.link("data.csv", "out.json")
    assert "one of the inputs" in toy.error(spec, "out.json")
    assert Path("data.csv").read_bytes() == before


def test_an_unknown_extension_lists_the_known_ones(toy):
    assert ".pdf, .html" in toy.error(toy.spec(), "out.doc")


def test_if_one_file_cannot_be_written_none_is(toy, cli):
    spec = toy.spec()
    Path("out.json").write_text("earlier")
    run = cli("build", spec, "--plugins-dir", toy.plugins, "-o", "out.json", "-o", "data.csv/out.json")
    assert run.exit_code == 2 and "cannot be written" in run.stderr
    assert Path("out.json").read_text() == "earlier"
    assert not list(Path().glob(".*"))
