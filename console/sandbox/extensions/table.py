"""Every extension of the practice registry. A later one runs round the earlier ones."""

from console.sandbox.extensions import arext, auext, kv

EXTENSIONS = (arext.EXTENSION, auext.EXTENSION, kv.EXTENSION)
