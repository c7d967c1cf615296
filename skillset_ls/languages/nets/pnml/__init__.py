"""Reads PNML: the standard, and the dialects of Tina, PIPE, WoPeD, ProM, TAPAAL and Yasper."""
