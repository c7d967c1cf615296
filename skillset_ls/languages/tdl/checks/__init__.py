"""A file for each finding."""
