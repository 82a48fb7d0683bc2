"""Checks a PDF's signatures, offline, trusting only the certificates that the user names."""

import datetime
import io
from collections.abc import Mapping, Sequence
from typing import Any

from ..model.errors import InputError, Problem
from ..record.container import Container
from ..record.page_digests import signature_fields
from ..wording.text import Text
from . import signing_library
from .outcome import Verification

_MOST_SIGNATURES = 50


def check_signatures(container: Container, roots: Sequence[Any], outcome: Verification) -> None:
    """Adds a check for each signature. With `roots`, one that leads to any of them is required."""
    try:
        count = len(signature_fields(container.pdf))
        if count and not signing_library.is_installed():
            text = Text("The PDF is signed, but checking a signature needs pyHanko.")
            outcome.add("signature", "unverifiable", text, [signing_library.INSTALL])
        elif count:
            _check_each(container.content, count, roots, outcome)
    except MemoryError:
        raise
    except Exception:  # pyHanko and asn1crypto answer damage with exceptions of any type
        outcome.add("signature", "altered", Text("The signatures cannot be read."))
        outcome.is_vouched_for = False
    if roots and not outcome.is_vouched_for:
        text = Text("No valid signature leads to a certificate that you trust.")
        outcome.add("signature", "unverifiable", text)


@signing_library.quietly()
def trusted_certificates(files: Mapping[str, bytes]) -> list[Any]:
    """The certificates in these files, which are given by name."""
    if not files:
        return []
    signing_library.require()
    from pyhanko.keys import load_certs_from_pemder_data

    certificates = []
    for name, content in files.items():
        try:
            found = [one for one in load_certs_from_pemder_data(content) if one.subject.native]
        except (ValueError, TypeError):
            found = []
        if not found:
            remedy = Text("Name a certificate in PEM or DER form (.pem, .crt, .cer).")
            raise InputError(Problem(Text("This is not a certificate."), remedy, name))
        certificates += found
    return certificates


@signing_library.quietly()
def _check_each(pdf: bytes, count: int, roots: Sequence[Any], outcome: Verification) -> None:
    from pyhanko.pdf_utils.reader import PdfFileReader

    reader = PdfFileReader(io.BytesIO(pdf), strict=False)
    if count > _MOST_SIGNATURES or len(reader.embedded_signatures) != count:
        raise ValueError("too many signatures, or readers would not agree on them")
    for number, signature in enumerate(reader.embedded_signatures, 1):
        _check_one(number, signature, roots, outcome)


def _status(signature: Any, roots: Sequence[Any], moment: datetime.datetime | None = None) -> Any:
    from pyhanko.sign.validation import validate_pdf_signature, validate_pdf_timestamp
    from pyhanko.sign.validation.settings import KeyUsageConstraints
    from pyhanko_certvalidator import ValidationContext

    context = ValidationContext(trust_roots=list(roots), allow_fetching=False, moment=moment)
    if signature.sig_object_type == "/DocTimeStamp":
        return validate_pdf_timestamp(signature, context)
    usage = KeyUsageConstraints(key_usage={"digital_signature", "non_repudiation"})
    is_restricted = signature.signer_cert.key_usage_value is not None
    return validate_pdf_signature(
        signature,
        context,
        key_usage_settings=usage if is_restricted else KeyUsageConstraints(key_usage=set()),
    )


def _check_one(number: int, signature: Any, roots: Sequence[Any], outcome: Verification) -> None:
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.validation import SignatureCoverageLevel

    status, certificate = _status(signature, roots), signature.signer_cert
    who = Text("Signature {n} by {signer}", n=number, signer=certificate.subject.human_friendly)
    if not (status.intact and status.valid):
        outcome.add("signature", "altered", Text("{who} is broken: the signed bytes were changed.", who=who))
        return
    only_signed_again = (ModificationLevel.LTA_UPDATES, ModificationLevel.FORM_FILLING)
    if status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
        text = Text("{who} is valid and covers the whole file.", who=who)
    elif status.modification_level in only_signed_again and status.docmdp_ok is not False:
        text = Text("{who} is valid and covers all but the signatures added later.", who=who)
    else:
        text = Text("{who} does not cover the whole file: it was changed after signing.", who=who)
        outcome.add("signature", "altered", text)
        return
    details = []
    if time := signature.self_reported_timestamp:
        details.append(Text("Signed at {time} UTC.", time=f"{time.astimezone(datetime.UTC):%Y-%m-%d %H:%M}"))
    if "/Reason" in signature.sig_object:
        details.append(Text("Reason: {reason}", reason=str(signature.sig_object["/Reason"])))
    details.append(Text("Certificate SHA-256: {digest}", digest=certificate.sha256.hex()))
    if is_trusted := bool(roots and status.trusted):
        trust = Text("The certificate is trusted.")
    elif is_trusted := bool(roots and time and _status(signature, roots, time).trusted):
        trust = Text("The certificate is trusted for the stated time of signing, but is not valid today.")
    else:
        trust = Text("The certificate is not trusted: anyone can make one in any name.")
    outcome.add("signature", "intact", text, [*details, trust])
    outcome.is_vouched_for |= is_trusted and signature.sig_object_type != "/DocTimeStamp"
