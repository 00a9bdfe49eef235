"""What all dialogs and forms are made of. None of them blocks the event loop."""
