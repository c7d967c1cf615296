"""The formula after `@check`. A language cuts it into tokens, and says what its atoms mean."""
