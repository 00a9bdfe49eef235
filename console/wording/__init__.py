"""Values as the sentences that staff read, for the window and the command line alike."""
