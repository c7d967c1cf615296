"""A package for each language. None imports another, and only the registry imports them."""
