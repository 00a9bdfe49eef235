"""Changes that are alike for domains, hosts and contacts."""
