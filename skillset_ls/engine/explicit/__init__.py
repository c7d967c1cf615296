"""Searches that list states one by one. Any model with initial states and successors can use them."""
