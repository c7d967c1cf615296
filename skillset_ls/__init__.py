"""Model checking for robot programs. The names in `__all__` are the whole public API."""

__version__ = "0.1.0"

# Not imported from typing: under `python -m`, the current folder is still on the path here.
TYPE_CHECKING = False

# ruff: noqa: F405
__all__ = [
    "AppliedFix",
    "Change",
    "CheckFailed",
    "Checker",
    "Diagnostic",
    "Edit",
    "FileResult",
    "Fix",
    "FixResult",
    "InputError",
    "Model",
    "Position",
    "Range",
    "Related",
    "Severity",
    "TraceStep",
    "WriteFailed",
    "check_file",
    "check_text",
    "fix_file",
    "fix_text",
]

if TYPE_CHECKING:
    from skillset_ls.api import *  # noqa: F403
else:
    # Loaded on first use, since every process of the product imports this package.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from skillset_ls import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
