"""Format 2: each domain's last DNS check."""

TABLES = """
CREATE TABLE dns_checks (
    id INTEGER PRIMARY KEY REFERENCES objects ON DELETE CASCADE,
    result TEXT NOT NULL,
    findings TEXT NOT NULL,
    delegation TEXT NOT NULL,
    at REAL NOT NULL
);
CREATE INDEX dns_checks_by_result ON dns_checks (result);
"""
