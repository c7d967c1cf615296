"""Turns the names of a net into words that Ada and C++ both accept after a prefix.

The prefix keeps them clear of keywords, macros and the program's own names.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from hashlib import sha256

_LONGEST = 60


def stems(names: Iterable[str]) -> dict[str, str]:
    """No two differ only in case. All that clash get a digest, so that none inherits another's body."""
    plain = {name: _plain(name) for name in names}
    uses = Counter(stem.lower() for stem in plain.values())
    result = {}
    taken = set(uses)
    for name, stem in plain.items():
        unique = stem
        if uses[stem.lower()] > 1 or len(stem) > _LONGEST:
            digest = sha256(name.encode(errors="replace")).hexdigest()
            options = (f"{stem[:_LONGEST].rstrip('_')}_{digest[:size]}" for size in range(4, len(digest)))
            unique = next(option for option in options if option.lower() not in taken)
            taken.add(unique.lower())
        result[name] = unique
    return result


def _plain(name: str) -> str:
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    text = "".join(c if c.isascii() or not c.isalnum() else f"_u{ord(c):x}_" for c in letters)
    return "_".join(re.findall("[A-Za-z0-9]+", text)) or "unnamed"
