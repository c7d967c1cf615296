"""Reads PNML: the standard, and the dialects of Tina, PIPE, WoPeD and ProM."""
