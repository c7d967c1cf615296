"""Turns additions to a model into edits that read as if the author had typed them."""
