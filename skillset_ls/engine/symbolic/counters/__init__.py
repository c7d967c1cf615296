"""Markings with token counts as binary numbers, for counts too large to get an edge each."""
