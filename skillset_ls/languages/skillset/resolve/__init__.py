"""Syntax tree to model: checks names, and leaves out whatever has an error."""
