"""Any other extension, as XML that a user writes."""
