"""What a user can choose about a GenoM3 file."""

from skillset_ls.diagnostics.options import FoldersOption

INCLUDE = FoldersOption("include", (), "a folder in which to look for the files that a .gen file includes")
