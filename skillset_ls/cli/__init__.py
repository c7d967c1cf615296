"""The `skillset-ls` command."""
