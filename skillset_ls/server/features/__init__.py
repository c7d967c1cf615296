"""The protocol's handlers: a module a feature, each with a `register(server)` that `main` calls."""
