"""Petri nets: the folded model, its unfolding and the file formats."""
