"""What staff do, one function each. No Qt. The only layer that joins session and store."""
