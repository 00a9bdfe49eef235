"""Tables and languages of international names."""
