"""A folder for each extension. `resources/extensions.toml` lists them."""
