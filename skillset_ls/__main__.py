"""`python -m skillset_ls` is the `skillset-ls` command."""

import sys

from skillset_ls.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
