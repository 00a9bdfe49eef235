"""What is kept: profiles, objects, transfers, inbox and journal in SQLite; secrets apart."""
