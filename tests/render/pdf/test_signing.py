import datetime as dt
import io
import sys

import pytest

from rfreport.errors import OutputError
from rfreport.render.pdf.signing import sign_pdf
from tests.render.pdf.documents import build, document

pytest.importorskip("pyhanko")

from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext


def make_certificate(path, last_year=2099):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Test Lab")])
    for_signing = x509.KeyUsage(True, True, *[False] * 7)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, dt.datetime(2020, 1, 1), dt.datetime(last_year, 1, 1))
        .add_extension(for_signing, critical=True)
        .sign(key, hashes.SHA256())
    )
    encryption = serialization.BestAvailableEncryption("pässword".encode())
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"lab", key, certificate, None, encryption))
    return Certificate.load(certificate.public_bytes(serialization.Encoding.DER))


def status_of(pdf, certificate):
    (signature,) = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
    return validate_pdf_signature(signature, ValidationContext(trust_roots=[certificate], allow_fetching=False))


def test_signature_validates_until_a_byte_changes(tmp_path):
    certificate = make_certificate(tmp_path / "lab.p12")
    pdf = build(document("1.417 W/kg", pdfa=True), tmp_path / "cache").pdf

    signed = sign_pdf(pdf, tmp_path / "lab.p12", "pässword")

    assert signed.startswith(pdf)
    assert status_of(signed, certificate).bottom_line
    assert not status_of(signed.replace(b"%PDF-1.7", b"%PDF-1.6"), certificate).intact


@pytest.mark.parametrize(
    ("name", "password", "message"),
    [
        ("lab.p12", "guess", "the password is wrong"),
        ("gone.p12", "pässword", "cannot be read"),
        ("lab.p12", "pässword", "valid only from 2020-01-01 to 2021-01-01"),
    ],
)
def test_refusals_name_the_cause_and_never_the_password(tmp_path, name, password, message):
    make_certificate(tmp_path / "lab.p12", last_year=2021)

    with pytest.raises(OutputError, match=message) as raised:
        sign_pdf(b"", tmp_path / name, password)
    assert password not in str(raised.value).replace(str(tmp_path), "")


def test_missing_extra_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyhanko.sign", None)

    with pytest.raises(OutputError, match=r"rfreport\[sign\]"):
        sign_pdf(b"", tmp_path / "lab.p12", "")
