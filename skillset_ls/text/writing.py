"""The one place that changes a source file."""

import os
import shutil
import stat
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from skillset_ls.text.decoding import Decoded, cause_of


class WriteFailed(Exception):
    """The file was left as it was. The text gives the cause, without the path."""


def encoded(source: Decoded, text: str) -> bytes:
    try:
        return source.encode(text)
    except UnicodeEncodeError as error:
        raise WriteFailed(
            f"The file's encoding, {source.encoding}, has no {error.object[error.start]!r}. Save it as UTF-8."
        ) from error


def rewrite(path: Path, source: Decoded, text: str) -> None:
    """Replaces, all at once, the text of a file that was read as `source`."""
    if text == source.text:
        return
    data = encoded(source, text)
    try:
        target = Path(os.path.realpath(path))
        # A rename needs no leave from the file, and root needs none at all.
        if not os.access(target, os.W_OK) or not target.stat().st_mode & _WRITABLE:
            target.stat()  # It may be gone instead.
            raise WriteFailed("The file is read-only.")
        _replace(target, source.encode(source.text), data)
    except OSError as error:
        raise WriteFailed(f"The file could not be written. {cause_of(error)}") from error


_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def _replace(target: Path, expected: bytes, data: bytes) -> None:
    descriptor, name = tempfile.mkstemp(prefix=".skillset-ls-", suffix=".tmp", dir=target.parent)
    temporary = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        _copy_permissions(target, temporary)
        with target.open("rb") as current:  # As late as can be.
            if current.read(len(expected) + 1) != expected:
                raise WriteFailed("The file changed after it was read. Run the command again.")
        temporary.replace(target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise


def _copy_permissions(original: Path, copy: Path) -> None:
    if sys.platform != "win32":
        status = original.stat()
        # Apart, since a user may be able to keep the group but not the owner.
        for owner, group in (-1, status.st_gid), (status.st_uid, -1):
            with suppress(OSError):
                os.chown(copy, owner, group)
    shutil.copystat(original, copy)
    os.utime(copy)  # Build tools must see that it changed.
