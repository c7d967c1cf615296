"""Robot components in the specification language of GenoM3."""
