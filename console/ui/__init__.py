"""The window. Qt only: no XML is built and no SQL is written here."""
