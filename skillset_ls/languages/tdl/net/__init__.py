"""From one task to its Petri net."""
