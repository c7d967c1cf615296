"""Whether the tasks meet their periods: the engine's task set, and its results in the user's words."""
