"""What was spent, and what renewals will cost."""
