"""Proposes fixes, and verifies them."""
