"""State spaces as decision diagrams."""
