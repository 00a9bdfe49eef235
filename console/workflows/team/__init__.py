"""Working as a team, on one store."""
