"""From trees to models: names, references, and the files that a program reaches."""
