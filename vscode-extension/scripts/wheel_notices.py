"""Writes the notices that the licences of a folder of wheels ask to have passed on."""

import argparse
import json
import re
import sys
import tarfile
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from collect_wheels import download, metadata

_LICENCE_FILE = re.compile(r"(?i)(\w+\.)?(licen[cs]e|copying|notice|authors)\b(?!.*\.py$).*")
_ARCHIVES = (".whl", ".zip", ".tar.gz")
_LICENCES_IN_SOURCE = {"python-sat"}
"""Their wheels compile in other people's code, whose licences only the source archive has."""


def _files(name: str, content: bytes) -> Iterator[tuple[str, bytes]]:
    if name.endswith(".tar.gz"):
        with tarfile.open(fileobj=BytesIO(content)) as tar:
            for member in tar:
                if member.isfile() and (stream := tar.extractfile(member)):
                    yield member.name, stream.read()
    else:
        with ZipFile(BytesIO(content)) as archive:
            yield from ((each, archive.read(each)) for each in archive.namelist() if not each.endswith("/"))


def _notices_in(archive: str, content: bytes) -> Iterator[tuple[str, str]]:
    for path, data in _files(archive, content):
        name = PurePosixPath(path).name
        if name.startswith("."):
            continue
        if name.endswith(_ARCHIVES):
            yield from _notices_in(name, data)
        elif name.endswith(".cyclonedx.json"):
            yield path, _compiled_in(data)
        elif _LICENCE_FILE.fullmatch(name):
            yield path, data.decode("utf-8", "replace").replace("\r\n", "\n").strip()


def _compiled_in(bill_of_materials: bytes) -> str:
    lines = []
    for part in json.loads(bill_of_materials).get("components", []):
        if part.get("scope") != "excluded":
            terms = [
                each.get("expression") or each["license"].get("id", "") for each in part.get("licenses", [])
            ]
            author = f", by {part['author']}" if part.get("author") else ""
            lines.append(f"{part['name']} {part.get('version', '')} ({', '.join(terms)}){author}")
    return "\n".join(lines)


def _source(name: str, version: str, cache: Path) -> Path:
    folder = cache / f"{name}-{version}"
    if not folder.exists():
        download(folder, f"--no-binary={name}", f"{name}=={version}")
    return next(folder.iterdir())


def notices(folder: Path, cache: Path) -> str:
    sections: dict[str, str] = {}
    for wheel in sorted(folder.glob("*.whl")):
        fields = metadata(wheel)
        name, version = fields["Name"], fields["Version"]
        title = f"{name} {version}. Its source is in the Python package of that name."
        if title in sections:
            continue
        archives = [wheel, _source(name, version, cache)] if name in _LICENCES_IN_SOURCE else [wheel]
        paths: dict[str, list[str]] = {}
        for archive in archives:
            for path, text in _notices_in(archive.name, archive.read_bytes()):
                paths.setdefault(text, []).append(path)
        if not paths:
            sys.exit(f"{wheel.name} has no licence file, so it cannot be passed on.")
        sections[title] = "\n\n".join(f"== {', '.join(where)}\n\n{text}" for text, where in paths.items())
    return f"\n{'-' * 80}\n".join(f"{title}\n\n{texts}\n" for title, texts in sections.items())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheels", type=Path, help="the folder, which gets a third-party-notices.txt")
    parser.add_argument("cache", type=Path, help="a folder for downloads")
    options = parser.parse_args()
    (options.wheels / "third-party-notices.txt").write_text(notices(options.wheels, options.cache), "utf-8")
