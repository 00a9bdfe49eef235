"""Whether a delegation works, found out by asking its name servers."""
