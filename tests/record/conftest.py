import pytest
from PIL import Image

from asrp_report.record import archive
from asrp_report.record.software import style_digest
from tests.record.making import RETESTED, build, fingerprint, write_spec


@pytest.fixture(scope="package", autouse=True)
def render_each_document_once():
    """Layout is nearly all of the cost, and most tests verify copies of one report."""
    render_pdf, renderings = archive.render_pdf, {}

    def remembered(document, **options):
        key = fingerprint(document), repr(options), style_digest(document.style)
        if key not in renderings:
            renderings[key] = render_pdf(document, **options)
        return renderings[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(archive, "render_pdf", remembered)
        yield


@pytest.fixture
def rendering_as(monkeypatch):
    """For tests that are not about the pages: takes this PDF for the fresh rendering."""
    return lambda pdf: monkeypatch.setattr(
        archive, "render_pdf", lambda document, **options: pdf.read_bytes()
    )


@pytest.fixture(scope="package")
def report(tmp_path_factory):
    """Has a figure, a cut table, a logo, shared defaults one folder up, and two files named data.csv."""
    root = tmp_path_factory.mktemp("record")
    (root / "shared").mkdir()
    (root / "shared/defaults.toml").write_text('[report]\norganisation = "Test lab"\nlogo = "logo.png"\n')
    Image.new("RGBA", (40, 20), (0, 40, 120, 128)).save(root / "shared/logo.png")
    (root / "shared/data.csv").write_text("lot,failed\nM1,0\n")
    second = '[[analysis]]\nplugin = "tally"\nitem = "Beta"\ndata = "../shared/data.csv"'
    spec = write_spec(root / "job", 'number = "R-1"', f'item = "Alpha"\nfigure = true\nrows = 81\n{second}')
    spec.write_text('extends = "../shared/defaults.toml"\n' + spec.read_text())
    return build(spec, "report.pdf", "-o", spec.with_suffix(".json"))


@pytest.fixture(scope="package")
def plain(tmp_path_factory):
    return build(write_spec(tmp_path_factory.mktemp("plain"), 'number = "R-1"'))


@pytest.fixture(scope="package")
def attachment_free(tmp_path_factory):
    folder = tmp_path_factory.mktemp("1b")
    Image.new("RGBA", (40, 20), (0, 40, 120, 128)).save(folder / "logo.png")
    return build(write_spec(folder, 'archive = "pdf/a-1b"\nlogo = "logo.png"', "figure = true"))


@pytest.fixture(scope="package")
def amended(plain, tmp_path_factory):
    """Names the old report by an absolute path."""
    report = f"number = 'R-2'\nsupersedes = '{plain}'\namendment_reason = 'Lot L2 was retested.'"
    return build(
        write_spec(tmp_path_factory.mktemp("amended"), report, data=RETESTED, date="date = 2020-03-02")
    )


@pytest.fixture(scope="package")
def restricted(tmp_path_factory):
    """Has a house style with a logo, and leaves its data out."""
    root = tmp_path_factory.mktemp("restricted")
    (root / "house").mkdir()
    (root / "house/extra.css").write_text("html { --accent: green }")
    Image.new("RGB", (40, 20), "green").save(root / "house/logo.png")
    return build(write_spec(root / "job", "include_data = false\nstyle = '../house'", "rows = 81"))
