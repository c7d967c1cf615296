"""Tells skillsets from the other files that end in `.rl`."""

import re

_RAGEL = r"%%\{|^[ \t]*%%[ \t]*(?:machine|write|include|import)\b"
_DECLARATION = r"\bskillset\s+\w+\s*[{<]|^[ \t]*(?:skillset\b|(?:skill|resource)\b[ \t\w]*\{)"


def is_ragel(text: str) -> bool:
    """It takes Ragel's own marks and no trace of a skillset, so that a damaged skillset is still checked."""
    return "%%" in text and bool(re.search(_RAGEL, text, re.M)) and not re.search(_DECLARATION, text, re.M)
