"""Model checking for robot programs. The names in `__all__` are the whole public API."""

from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "Change",
    "CheckFailed",
    "Checker",
    "Diagnostic",
    "Edit",
    "FileResult",
    "Fix",
    "InputError",
    "Model",
    "Position",
    "Range",
    "Related",
    "Severity",
    "TraceStep",
    "check_file",
    "check_text",
]

if TYPE_CHECKING:
    from skillset_ls.api import (
        Change,
        Checker,
        CheckFailed,
        Diagnostic,
        Edit,
        FileResult,
        Fix,
        InputError,
        Model,
        Position,
        Range,
        Related,
        Severity,
        TraceStep,
        check_file,
        check_text,
    )
else:
    # Loaded on first use, since every process of the product imports this package.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from skillset_ls import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
