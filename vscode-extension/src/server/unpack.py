"""`unpack.py FOLDER WHEEL...` unzips wheels into one folder, and fails unless the server can run from it."""

import sys
from importlib import import_module
from pathlib import Path, PurePosixPath
from zipfile import ZipFile


def unpack(wheel: str, folder: Path) -> list[str]:
    """Gives the names of the wheel's compiled modules."""
    compiled = []
    with ZipFile(wheel) as archive:
        for member in archive.infolist():
            parts = PurePosixPath(member.filename).parts
            if member.is_dir():
                continue
            if parts[0].endswith(".data"):
                if parts[1] not in ("purelib", "platlib"):
                    continue
                parts = parts[2:]  # On Windows, this is where a DLL lies.
            member.filename = "/".join(parts)
            archive.extract(member, folder)
            module = [*parts[:-1], parts[-1].partition(".")[0]]
            if parts[-1].endswith((".so", ".pyd")) and all(map(str.isidentifier, module)):
                compiled.append(".".join(module))
    return compiled


def main(folder: str, *wheels: str) -> None:
    compiled = [module for wheel in wheels for module in unpack(wheel, Path(folder))]
    sys.path.append(folder)
    # Only loading a compiled module shows that it suits this processor, C library and build of Python.
    for module in [*compiled, "skillset_ls.cli.main"]:
        import_module(module)


if __name__ == "__main__":
    main(*sys.argv[1:])
