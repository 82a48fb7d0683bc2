"""Signs a PDF with a PKCS#12 key, offline. The signature is appended, so every earlier byte stays."""

import datetime
import io
from collections.abc import Callable
from typing import Any

from ..model.errors import InputError, Problem
from ..record.container import Container
from ..wording.text import Text
from . import signing_library
from .integrity import examine
from .outcome import Verification
from .signatures import check_signatures


@signing_library.quietly()
def load_signer(key: bytes, name: str, ask_passphrase: Callable[[], bytes]) -> Any:
    """Opens a PKCS#12 key. The passphrase is asked for only if the key has one."""
    signing_library.require()
    from asn1crypto.pkcs12 import Pfx
    from cryptography.hazmat.primitives.serialization import pkcs12
    from pyhanko.sign.signers import SimpleSigner

    remedy = Text("Export the certificate together with its private key as .p12 or .pfx.")
    try:
        Pfx.load(key)["auth_safe"]["content_type"]
    except (ValueError, TypeError):
        raise InputError(Problem(Text("This is not a PKCS#12 file."), remedy, name)) from None
    for source in (lambda: None, ask_passphrase):
        passphrase = source()
        try:
            bundle = pkcs12.load_pkcs12(key, passphrase)
        except ValueError:
            continue
        if bundle.key is None or bundle.cert is None:
            raise InputError(Problem(Text("The file lacks a private key or its certificate."), remedy, name))
        signer = SimpleSigner.load_pkcs12_data(key, (), passphrase)
        _refuse_unfit(signer.signing_cert, name)
        return signer
    raise InputError(
        Problem(Text("The passphrase does not open this key."), Text("Check it and try again."), name)
    )


def _refuse_unfit(certificate: Any, name: str) -> None:
    start, end, usage = certificate.not_valid_before, certificate.not_valid_after, certificate.key_usage_value
    remedy = Text("Ask its issuer for a current signing certificate.")
    if not start <= datetime.datetime.now(datetime.UTC) <= end:
        message = Text(
            "The certificate is valid only from {start} to {end}.", start=start.date(), end=end.date()
        )
        raise InputError(Problem(message, remedy, name))
    if usage is not None and not usage.native & {"digital_signature", "non_repudiation"}:
        raise InputError(Problem(Text("The certificate is not for signing."), remedy, name))


def refuse_altered(container: Container) -> None:
    """Raises `InputError` if the PDF contradicts its record or a signature.

    A PDF without a record, such as a PDF/A-1b edition, may be signed.
    """
    outcome = Verification()
    examine(container, outcome)
    check_signatures(container, (), outcome)
    if faults := [check.text for check in outcome.checks if check.status == "altered"]:
        remedy = Text("It was not signed. Build it again, or get a copy as it was issued.")
        raise InputError(Problem(Text("{parts: }", parts=faults), remedy, container.name))


@signing_library.quietly()
def signed(container: Container, signer: Any, reason: str | None) -> bytes:
    """The PDF with one more signature."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.misc import PdfError
    from pyhanko.sign import PdfSignatureMetadata, PdfSigner, fields
    from pyhanko.sign.general import SigningError
    from pyhanko.sign.signers.constants import ESIC_EXTENSION_1

    is_pades = container.pdf.pdf_version >= "1.7"  # PDF/A-1 is older than PAdES
    kind = fields.SigSeedSubFilter.PADES if is_pades else fields.SigSeedSubFilter.ADOBE_PKCS7_DETACHED

    class Appender(IncrementalPdfFileWriter):
        output_version = (1, 4)

        def _update_meta(self) -> None:
            """pyHanko's own leaves the two copies of the metadata unequal, which PDF/A-1 forbids.

            It has no public switch for this, so pyproject.toml bounds its version.
            """

    class VersionKeepingSigner(PdfSigner):
        """pyHanko's own declares PDF 2.0 for an elliptic-curve key, and the file is then no PDF/A."""

        def register_extensions(self, pdf_out: Any, *, md_algorithm: str) -> None:
            if is_pades:
                pdf_out.register_extension(ESIC_EXTENSION_1)

    try:
        writer = Appender(io.BytesIO(container.content))
        taken = {name for name, _, _ in fields.enumerate_sig_fields(writer)}
        name = next(f"Signature{n}" for n in range(1, len(taken) + 2) if f"Signature{n}" not in taken)
        _add_invisible_field(writer, name)
        metadata = PdfSignatureMetadata(name, reason=reason, subfilter=kind)
        return bytes(VersionKeepingSigner(metadata, signer).sign_pdf(writer).getvalue())
    except (PdfError, SigningError) as error:
        message = Text("The PDF cannot be signed ({cause}).", cause=str(error))
        raise InputError(
            Problem(message, Text("Sign the PDF as asrp-report wrote it."), container.name)
        ) from error


def _add_invisible_field(writer: Any, name: str) -> None:
    """PDF/A-1 wants an appearance for every field, and pyHanko gives none to an invisible one."""
    from pyhanko.pdf_utils import generic
    from pyhanko.pdf_utils.writer import init_xobject_dictionary
    from pyhanko.sign import fields

    fields.append_signature_field(writer, fields.SigFieldSpec(name))
    _, _, field = next(fields.enumerate_sig_fields(writer, with_name=name))
    blank = writer.add_object(init_xobject_dictionary(b"", 0, 0))
    field.get_object()["/AP"] = generic.DictionaryObject({generic.NameObject("/N"): blank})  # type: ignore[no-untyped-call]
