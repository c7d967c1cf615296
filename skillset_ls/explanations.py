"""Finds what explains a finding: `explanations/CODE.md`, in the package of each language that gives it."""

from importlib.util import find_spec
from pathlib import Path

from skillset_ls import diagnostics
from skillset_ls.diagnostics.rules import Rule
from skillset_ls.language.declaration import Language
from skillset_ls.registry import LANGUAGES

_FOLDER = "explanations"


def explanation_files(rule: Rule) -> list[Path]:
    """A rule that several languages share can have a file in each, with that language's example."""
    packages = [Path(diagnostics.__file__).parent, *map(_package_of, LANGUAGES.values())]
    files = (package / _FOLDER / f"{rule.code}.md" for package in dict.fromkeys(packages) if package)
    return [file for file in files if file.is_file()]


def explanation_file(rule: Rule, language: Language) -> Path | None:
    """The file that an editor links a finding to: the language's own, if it has one."""
    files, package = explanation_files(rule), _package_of(language)
    return min(files, key=lambda file: file.parents[1] != package, default=None)


def _package_of(language: Language) -> Path | None:
    spec = find_spec(language.analysis.partition(":")[0])
    return Path(spec.origin).parent if spec and spec.origin else None
