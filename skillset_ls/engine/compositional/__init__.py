"""Checks a net page by page. docs/nets.md says why the verdicts are those of the flat net."""
