"""Checks a net page by page. See docs/hierarchy.md."""
