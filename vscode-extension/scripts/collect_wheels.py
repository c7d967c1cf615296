"""Fetches the wheels of the server's libraries for one platform, and for each version of Python.

pip downloads for another platform or Python, but reads markers as they are for its own. So the dependencies
are followed here. Versions of Python share a wheel wherever it suits them, which keeps the package small.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from email import message_from_bytes
from email.message import Message
from pathlib import Path
from zipfile import ZipFile

from packaging import tags
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name, parse_wheel_filename

PYTHON_MINORS = range(10, 15)


@dataclass(frozen=True)
class Platform:
    tags: list[str]
    system: str
    machine: str


def _linux(machine: str) -> Platform:
    names = [f"manylinux_2_{glibc}" for glibc in range(28, 16, -1)] + ["manylinux2014"]
    return Platform([f"{name}_{machine}" for name in names], "Linux", machine)


def _mac(machine: str) -> Platform:
    return Platform(list(tags.mac_platforms((11, 0), machine)), "Darwin", machine)


PLATFORMS = {
    "linux-x64": _linux("x86_64"),
    "linux-arm64": _linux("aarch64"),
    "darwin-x64": _mac("x86_64"),
    "darwin-arm64": _mac("arm64"),
    "win32-x64": Platform(["win_amd64"], "Windows", "AMD64"),
}
"""By VS Code's names."""


@dataclass(frozen=True)
class Interpreter:
    platform: Platform
    minor: int

    @property
    def version(self) -> str:
        return f"3.{self.minor}"

    def needs(self, requirement: Requirement, extras: Iterable[str]) -> bool:
        system = self.platform.system
        markers = {
            "implementation_name": "cpython",
            "os_name": "nt" if system == "Windows" else "posix",
            "platform_machine": self.platform.machine,
            "platform_python_implementation": "CPython",
            "platform_system": system,
            "python_full_version": f"{self.version}.0",
            "python_version": self.version,
            "sys_platform": "win32" if system == "Windows" else system.lower(),
        }
        marker = requirement.marker
        return not marker or any(marker.evaluate({**markers, "extra": extra}) for extra in ("", *extras))

    def runs(self, wheel: Path) -> bool:
        version, abi, platforms = (3, self.minor), f"cp3{self.minor}", self.platform.tags
        known = {
            *tags.cpython_tags(version, [abi], platforms),
            *tags.compatible_tags(version, abi, platforms),
        }
        pythons = SpecifierSet(metadata(wheel).get("Requires-Python", ""))
        return self.version in pythons and not known.isdisjoint(parse_wheel_filename(wheel.name)[3])


def metadata(wheel: Path) -> Message:
    with ZipFile(wheel) as archive:
        files = (name for name in archive.namelist() if name.partition(".dist-info/")[2] == "METADATA")
        return message_from_bytes(archive.read(min(files, key=len)))


def libraries(
    server: Path, python: Interpreter, cache: Path, fetch: Callable[[list[Requirement]], None]
) -> list[Path]:
    """All that the server needs, directly or not. `fetch` adds wheels to the folder `cache`."""

    def needed_by(wheel: Path, extras: Iterable[str] = ()) -> list[Requirement]:
        listed = map(Requirement, metadata(wheel).get_all("Requires-Dist", []))
        return [requirement for requirement in listed if python.needs(requirement, extras)]

    def cached(requirement: Requirement) -> Path | None:
        fitting = (wheel for wheel in sorted(cache.glob("*.whl")) if _meets(wheel, requirement))
        return next(filter(python.runs, fitting), None)

    chosen: dict[str, Path] = {}
    followed: set[str] = set()
    wanted = needed_by(server)
    while wanted:
        followed.update(map(str, wanted))
        if missing := [requirement for requirement in wanted if not cached(requirement)]:
            fetch(missing)
        further = []
        for requirement in wanted:
            name = canonicalize_name(requirement.name)
            wheel = chosen.get(name) or cached(requirement)
            if not wheel or not _meets(wheel, requirement):
                found = f"{wheel.name} was chosen already" if wheel else "no wheel of it fits"
                sys.exit(f"Python {python.version} needs {requirement}, but {found}.")
            chosen[name] = wheel
            further += needed_by(wheel, requirement.extras)
        wanted = [requirement for requirement in further if str(requirement) not in followed]
    return sorted(chosen.values())


def _meets(wheel: Path, requirement: Requirement) -> bool:
    name, version, _, _ = parse_wheel_filename(wheel.name)
    return name == canonicalize_name(requirement.name) and requirement.specifier.contains(version, True)


def download(cache: Path, *arguments: str) -> None:
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", str(cache)]
    done = subprocess.run([*command, *arguments], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stderr}pip could not download the server's libraries.")


def _fetcher(python: Interpreter, cache: Path) -> Callable[[list[Requirement]], None]:
    flags = ["--only-binary=:all:", f"--python-version={python.version}", "--implementation=cp"]
    flags += [f"--platform={tag}" for tag in python.platform.tags]
    return lambda wanted: download(cache, *flags, *(f"{each.name}{each.specifier}" for each in wanted))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("server", type=Path, help="the server's wheel")
    parser.add_argument("platform", choices=PLATFORMS)
    parser.add_argument("cache", type=Path, help="a folder for downloads, which platforms can share")
    parser.add_argument("output", type=Path, help="a new folder, for the wheels and their index.json")
    options = parser.parse_args()

    options.output.mkdir()
    index = {}
    for minor in PYTHON_MINORS:
        python = Interpreter(PLATFORMS[options.platform], minor)
        wheels = libraries(options.server, python, options.cache, _fetcher(python, options.cache))
        index[python.version] = [Path(shutil.copy(wheel, options.output)).name for wheel in wheels]
    content = json.dumps({"platform": options.platform, "wheels": index}, indent=1)
    (options.output / "index.json").write_text(content, "utf-8")


if __name__ == "__main__":
    main()
