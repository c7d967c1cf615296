"""What the standard library has only since Python 3.11."""

import sys
from enum import Enum
from typing import Any

__all__ = ["Self", "StrEnum", "assert_never", "parse_toml"]

if sys.version_info >= (3, 11):
    from enum import StrEnum
    from typing import Self, assert_never
else:
    from typing_extensions import Self, assert_never

    class StrEnum(str, Enum):
        """Its members are written as their values, which must be spelt out: `auto()` gives numbers."""

        __str__ = str.__str__


def parse_toml(text: str) -> dict[str, Any]:
    """Raises ValueError. The parser is imported late, since it is slow to load and seldom needed."""
    if sys.version_info >= (3, 11):
        from tomllib import loads
    else:
        from tomli import loads

    return loads(text)
