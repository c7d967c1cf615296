"""The one place that reads a source file."""

import codecs
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from skillset_ls.text.spans import LineIndex

MAX_BYTES = 2 * 1024 * 1024


def too_large(limit: int) -> str:
    return f"The file is larger than the limit of {limit // 2**20} MB."


TOO_LARGE = too_large(MAX_BYTES)

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
    "utf-8": codecs.BOM_UTF8,
}
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
# Latin-1 reads the five bytes that cp1252 leaves undefined.
_NARROW = ("utf-8", "cp1252", "latin-1")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x1f]")
_DECLARED = re.compile(rb"""<\?xml[^>]{1,99}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_SAMPLE = 8192


class InputError(Exception):
    """The input cannot be checked. Its text gives the cause, without the path."""


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    """With its own line ends, and without a byte-order mark."""
    encoding: str
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        """`text` as this file was saved. Raises UnicodeEncodeError if its encoding lacks a character."""
        return self.mark + text.encode(self.encoding)


def read_source(path: Path, limit: int = MAX_BYTES) -> Decoded:
    return decode(_read(path, limit + 1), limit)


def read_head(path: Path, size: int) -> str:
    """The ASCII characters in a file's first bytes, whatever its encoding."""
    return _read(path, size).replace(b"\0", b"").decode("ascii", "ignore")


def _read(path: Path, size: int) -> bytes:
    try:
        # Before opening, which waits for ever on a pipe that nobody writes to.
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise InputError("This is a folder, not a file.")
        if not stat.S_ISREG(mode):
            raise InputError("This is a pipe, socket or device, not a regular file.")
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(cause_of(error)) from error


def cause_of(error: OSError) -> str:
    return f"{error.strerror or error}."


def decode(data: bytes, limit: int = MAX_BYTES) -> Decoded:
    if len(data) > limit:
        raise InputError(too_large(limit))
    decoded = _marked(data) or _unmarked(data)
    if "\0" in decoded.text:
        line = len(LineIndex(decoded.text.partition("\0")[0]))
        raise InputError(f"The file holds binary data: line {line} has a NUL byte.")
    # A few stray control characters are left to the parser, which can point at them.
    sample = decoded.text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > max(3, len(sample) // 20):
        raise InputError("The file holds binary data, not text.")
    return decoded


def _marked(data: bytes) -> Decoded | None:
    for encoding, mark in _MARKS.items():
        if data.startswith(mark):
            body = data[len(mark) :]
            try:
                return Decoded(body.decode(encoding), encoding, mark)
            except UnicodeDecodeError as error:
                line = len(LineIndex(body[: error.start].decode(encoding)))
                name = encoding.upper()
                raise InputError(
                    f"The file starts with a {name} byte-order mark, but line {line} is not valid {name}. "
                    "Save it again as UTF-8."
                ) from error
    return None


def _unmarked(data: bytes) -> Decoded:
    if b"\0" in data:
        # Almost any bytes are valid UTF-16, but only the right reading of a program has much ASCII in it.
        best = max(_readings(data, _WIDE), key=_ascii_share, default=None)
        if best and _ascii_share(best) >= 0.2:
            return best
    # Valid UTF-8 is hardly ever chance, and editors save it without mending an XML declaration.
    declared = [match[1].decode()] if (match := _DECLARED.match(data)) else []
    return next(_readings(data, ["utf-8", *filter(_extends_ascii, declared), *_NARROW]))


def _extends_ascii(encoding: str) -> bool:
    try:
        return b"<?xml \\u0041".decode(encoding) == "<?xml \\u0041"
    except (LookupError, ValueError):
        return False


def _readings(data: bytes, encodings: Iterable[str]) -> Iterator[Decoded]:
    for encoding in encodings:
        with suppress(UnicodeError):
            yield Decoded(data.decode(encoding), encoding)


def _ascii_share(decoded: Decoded) -> float:
    return len(decoded.text.encode("ascii", "ignore").replace(b"\0", b"")) / len(decoded.text)
