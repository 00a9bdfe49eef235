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
