"""Certificates in the many shapes that people have them."""

from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.serialization import pkcs12

from console.sandbox.certificates import Issued


def client_of(practice):
    files = practice.certificates
    certificate = x509.load_pem_x509_certificate(files.client.read_bytes())
    return Issued(
        certificate, serialization.load_pem_private_key(files.client_key.read_bytes(), None)
    )


def as_pkcs12(issued, passphrase):
    lock = serialization.BestAvailableEncryption(passphrase.encode())
    return pkcs12.serialize_key_and_certificates(b"id", issued.key, issued.certificate, None, lock)


def encrypted_key(issued, passphrase):
    lock = serialization.BestAvailableEncryption(passphrase.encode())
    return issued.key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, lock
    )


def with_serial_zero(issued):
    """As DER. Old roots have this number, which cryptography refuses to write."""
    certificate = issued.certificate
    der, number = certificate.public_bytes(serialization.Encoding.DER), certificate.serial_number
    serial = number.to_bytes(number.bit_length() // 8 + 1)
    start = der.index(serial)
    shorter = bytearray(der[: start - 1] + b"\x01\x00" + der[start + len(serial) :])
    for at in (2, 6):  # the lengths of the whole, and of its signed part
        shorter[at : at + 2] = (int.from_bytes(der[at : at + 2]) - len(serial) + 1).to_bytes(2)
    return bytes(shorter)
