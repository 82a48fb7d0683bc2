import datetime
import io
import shutil
import socket

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pikepdf import pdfa
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfSignatureMetadata, SimpleSigner, fields, sign_pdf

from asrp_report.record import hanko
from tests.record.making import edited, later_plugin, run_plainly, verify

PASSPHRASE = "열쇠 passphrase"
VARIABLE = {"ASRP_REPORT_PASSPHRASE": PASSPHRASE}


def issue(folder, name, issuer=None, passphrase=PASSPHRASE, days_left=30):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    issuer_name, issuer_key = issuer or (subject, key)
    certificate = (
        x509.CertificateBuilder(issuer_name, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(60))
        .not_valid_after(now + datetime.timedelta(days_left))
        .add_extension(x509.BasicConstraints(issuer is None, None), True)
        .sign(issuer_key, hashes.SHA256())
    )
    lock = (
        serialization.BestAvailableEncryption(passphrase.encode())
        if passphrase
        else serialization.NoEncryption()
    )
    (folder / f"{name}.p12").write_bytes(
        pkcs12.serialize_key_and_certificates(None, key, certificate, None, lock)
    )
    (folder / f"{name}.pem").write_bytes(certificate.public_bytes(serialization.Encoding.PEM))
    return subject, key


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    root = issue(folder, "Root")
    issue(folder, "Reviewer", root)
    issue(folder, "Approver", root, passphrase=None)
    issue(folder, "Retired", root, days_left=-1)
    issue(folder, "Stranger")
    return folder


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda *arguments, **options: pytest.fail("the network was used")
    )


def sign(pdf, key, *options, env=VARIABLE, **keywords):
    return run_plainly("sign", pdf, "--key", key, *options, env=env, **keywords)


@pytest.fixture(scope="module")
def signed(plain, keys):
    result = sign(plain, keys / "Reviewer.p12", "--reason", "Reviewed", "-o", keys / "signed.pdf")
    assert result.exit_code == 0, result.output
    return keys / "signed.pdf"


def test_a_signed_report_keeps_every_byte_and_verifies(plain, signed):
    assert signed.read_bytes().startswith(plain.read_bytes())
    verdict, output = verify(signed)
    assert verdict == "INTACT"
    for fact in ("Reviewer is valid and covers the whole file", "Reason: Reviewed", "is not trusted"):
        assert fact in output


def test_signing_adds_no_violation_of_pdf_a(signed):
    assert [f for f in pdfa.validate_written(signed, "3b").findings if f.kind != "unsupported"] == []


@pytest.mark.parametrize(
    ("anchor", "expected"), [("Root", "INTACT"), ("Reviewer", "INTACT"), ("Stranger", "CANNOT BE VERIFIED")]
)
def test_trust_comes_only_from_the_named_certificate(signed, keys, anchor, expected):
    verdict, output = verify(signed, "--trust", keys / f"{anchor}.pem")
    assert verdict == expected
    assert ("The certificate is trusted." in output) == (expected == "INTACT")


def test_a_stripped_signature_does_not_satisfy_trust(plain, keys):
    assert verify(plain, "--trust", keys / "Root.pem")[0] == "CANNOT BE VERIFIED"


def test_a_trusted_signature_answers_for_wording_but_not_for_results(signed, keys, tmp_path):
    trust = ("--trust", keys / "Root.pem")
    verdict, output = verify(signed, *trust, plugins=later_plugin(tmp_path, "The mean is", "The average is"))
    assert (verdict, "vouches for its pages" in output) == ("INTACT", True)
    other = later_plugin(tmp_path, "failed.mean()", "failed.mean() * 1.001")
    assert verify(signed, *trust, plugins=other)[0] == "COMPUTED DIFFERENTLY BY THIS VERSION"


def test_several_sign_in_turn(signed, keys, tmp_path):
    assert sign(signed, keys / "Approver.p12", "-o", tmp_path / "twice.pdf", env={}).exit_code == 0
    verdict, output = verify(tmp_path / "twice.pdf", "--trust", keys / "Root.pem")
    assert verdict == "INTACT"
    assert "Reviewer is valid and covers all but the signatures added later" in output
    assert "Approver is valid and covers the whole file" in output


def test_a_rewritten_file_breaks_the_signature(signed, tmp_path):
    verdict, output = verify(edited(signed, tmp_path / "saved.pdf"))
    assert (verdict, "is broken" in output) == ("ALTERED", True)


def test_a_change_appended_after_signing_is_seen(signed, tmp_path):
    writer = IncrementalPdfFileWriter(io.BytesIO(signed.read_bytes()))
    writer.root["/PageMode"] = generic.NameObject("/FullScreen")
    writer.update_root()
    with (tmp_path / "appended.pdf").open("wb") as stream:
        writer.write(stream)
    verdict, output = verify(tmp_path / "appended.pdf")
    assert (verdict, "changed after signing" in output) == ("ALTERED", True)


@pytest.mark.parametrize(
    ("box", "expected", "sign"),
    [
        ((60, 600, 400, 760), "CANNOT BE VERIFIED", "covers text on p. 2"),
        ((5, 300, 50, 340), "INTACT", "on p. 2 covers no text"),
    ],
)
def test_a_signature_stamp_is_reported(plain, keys, tmp_path, box, expected, sign):
    stamp = fields.SigFieldSpec("Stamp", on_page=1, box=box)
    writer = IncrementalPdfFileWriter(io.BytesIO(plain.read_bytes()))
    stamped = sign_pdf(
        writer,
        PdfSignatureMetadata("Stamp"),
        SimpleSigner.load_pkcs12(keys / "Approver.p12"),
        new_field_spec=stamp,
    )
    (tmp_path / "stamped.pdf").write_bytes(stamped.getvalue())
    verdict, output = verify(tmp_path / "stamped.pdf")
    assert (verdict, sign in output) == (expected, True)


def test_the_passphrase_comes_from_a_prompt_or_a_file_never_an_argument(plain, keys, tmp_path):
    key, output = keys / "Reviewer.p12", ("-o", tmp_path / "out.pdf")
    prompted = sign(plain, key, *output, env={}, input=PASSPHRASE + "\n")
    assert (prompted.exit_code, PASSPHRASE in prompted.output) == (0, False)
    (tmp_path / "secret").write_text(PASSPHRASE + "\r\n", "utf-8-sig", newline="")
    assert sign(plain, key, *output, "--passphrase-file", tmp_path / "secret", env={}).exit_code == 0
    assert sign(plain, key, *output, "--passphrase", PASSPHRASE).exit_code == 2


@pytest.mark.parametrize(
    ("key", "passphrase", "message"),
    [
        ("Reviewer.p12", "wrong", "does not open"),
        ("Root.pem", "", "not a PKCS#12"),
        ("Retired.p12", PASSPHRASE, "valid only from"),
    ],
)
def test_a_bad_key_writes_nothing(plain, keys, tmp_path, key, passphrase, message):
    result = sign(plain, keys / key, "-o", tmp_path / "out.pdf", env={"ASRP_REPORT_PASSPHRASE": passphrase})
    assert (result.exit_code, message in result.output, list(tmp_path.iterdir())) == (2, True, [])


def test_the_input_is_replaced_only_on_request(plain, keys, tmp_path):
    shutil.copy(plain, copy := tmp_path / "copy.pdf")
    assert sign(copy, keys / "Approver.p12", "-o", copy).exit_code == 2
    assert sign(copy, keys / "Approver.p12").exit_code == 0
    assert (copy.read_bytes(), (tmp_path / "copy-signed.pdf").exists()) == (plain.read_bytes(), True)
    assert sign(copy, keys / "Approver.p12", "--in-place").exit_code == 0
    assert b"/ByteRange" in copy.read_bytes()


def test_an_altered_report_is_not_signed(plain, keys, tmp_path):
    longer = edited(plain, tmp_path / "longer.pdf", lambda pdf: pdf.add_blank_page())
    result = sign(longer, keys / "Approver.p12")
    assert (result.exit_code, "It was not signed" in result.output) == (2, True)


def test_a_pdf_a_1b_edition_can_be_signed(attachment_free, keys, tmp_path):
    assert sign(attachment_free, keys / "Approver.p12", "-o", tmp_path / "out.pdf").exit_code == 0
    assert "Approver is valid and covers the whole file" in verify(tmp_path / "out.pdf")[1]
    assert [
        f for f in pdfa.validate_written(tmp_path / "out.pdf", "1b").findings if f.kind != "unsupported"
    ] == []


def test_without_pyhanko_the_extra_is_named(plain, signed, keys, monkeypatch):
    monkeypatch.setattr(hanko, "is_installed", lambda: False)
    result = sign(plain, keys / "Approver.p12")
    assert (result.exit_code, "asrp-report[sign]" in result.output) == (2, True)
    verdict, output = verify(signed)
    assert (verdict, "asrp-report[sign]" in output) == ("CANNOT BE VERIFIED", True)
