"""`python -m skillset_ls` is the `skillset-ls` command."""

# Python has loaded these two already. Every other import must wait until `sys.path` is safe.
import os
import sys


def _leave_current_folder() -> None:
    """`-m` puts the current folder first on the path, and a robot's workspace can hold an `argparse.py`."""
    try:
        here = os.getcwd()  # noqa: PTH109
    except OSError:
        return  # It was deleted, so Python left it out.
    home = os.path.dirname(os.path.dirname(__file__))  # noqa: PTH120
    if (
        sys.path[:1] == [here]
        and not getattr(sys.flags, "safe_path", False)
        and os.path.realpath(home) != os.path.realpath(here)
    ):
        del sys.path[0]


if __name__ == "__main__":
    _leave_current_folder()

    from skillset_ls.cli.main import main

    sys.exit(main())
