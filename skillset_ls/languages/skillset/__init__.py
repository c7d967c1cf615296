"""Skillsets in ONERA's Robot Language."""
