"""What the structure of a net shows, without its states: invariants, conservativeness and processes."""
