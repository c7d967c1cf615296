"""Checks a net without time, on its markings as the explicit or the symbolic search holds them."""
