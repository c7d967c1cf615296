"""Model checking for robot programs."""
