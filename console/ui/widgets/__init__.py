"""Controls that know nothing of registries."""
