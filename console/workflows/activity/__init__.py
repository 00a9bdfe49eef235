"""History at work: what a job changed, what a message tells, and putting changes back."""
