"""Text to syntax tree. Parsing never fails, and an edit reparses only the declarations near it."""
