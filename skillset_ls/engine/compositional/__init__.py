"""Checks a net page by page. docs/hierarchy.md says why the verdicts are those of the flat net."""
