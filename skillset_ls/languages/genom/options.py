"""What a user can choose about a GenoM3 file."""

from skillset_ls.diagnostics.options import CountOption, FoldersOption, Option

INCLUDE = FoldersOption("include", (), "a folder in which to look for the files that a .gen file includes")
CORES = CountOption(
    "cores", (), "the cores that a .gen file's tasks share, in place of its @platform's", 1024
)
POLICY = Option(
    "policy",
    ("edf", "hrrn", "fcfs", "sjf"),
    "how a .gen file's tasks get a core, in place of its @platform's",
)
