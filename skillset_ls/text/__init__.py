"""Source text: spans, edits, decoding, and reading and writing files."""
