"""From the text of a `.gen` file and its includes to one syntax tree."""
