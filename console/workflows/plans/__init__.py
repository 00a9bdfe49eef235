"""A change is planned, shown, and only then sent."""
