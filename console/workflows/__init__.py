"""What staff do, by subject. No Qt."""
