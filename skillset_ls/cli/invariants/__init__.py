"""The reports of `skillset-ls invariants`."""
