"""The checks that need no timing."""
