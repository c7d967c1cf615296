"""Petri nets as documents: PNML and Tina files."""
