"""State spaces, and the verdicts that follow from them. No module here knows a language."""
