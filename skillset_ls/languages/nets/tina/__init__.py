"""Reads the `.net` format of Tina."""
