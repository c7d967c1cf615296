"""Symbolic state spaces of folded nets. Knows no language."""
