"""The markings of place/transition nets, without time."""
