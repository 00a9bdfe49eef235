"""Forms and questions. None of them blocks the event loop."""
