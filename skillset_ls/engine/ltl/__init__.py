"""Linear-time properties with fairness, on any engine that has sets of states."""
