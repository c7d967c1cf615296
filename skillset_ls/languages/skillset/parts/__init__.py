"""Verdicts on a skillset that has too many states to find, from a few of its skills and events at a time."""
