"""Time Petri nets: the state class graph of Berthomieu and Diaz, and what it shows."""
