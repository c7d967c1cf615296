"""Checks and fixes files and texts, in a worker process."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from skillset_ls.api.results import AppliedFix, FileResult, FixResult, result_of
from skillset_ls.backports import Self
from skillset_ls.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS
from skillset_ls.configuration import chosen_options, options_for, read_configuration
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.language.declaration import Language
from skillset_ls.registry import DEFAULT_LANGUAGE, LANGUAGES, language_of, unread_format
from skillset_ls.text.decoding import MAX_BYTES, Decoded, InputError, read_source, too_large
from skillset_ls.text.english import listed
from skillset_ls.text.spans import LineIndex
from skillset_ls.text.writing import rewrite
from skillset_ls.worker.client import Worker, WorkerFailed
from skillset_ls.worker.fix_job import FixJob, run_fix_job
from skillset_ls.worker.job import CheckJob, OnProgress

AnyPath = str | os.PathLike[str]

_NO_PATH = "<text>"


class CheckFailed(Exception):
    """The process that runs the check ended before it had any result."""


class Checker:
    """Works on one file after another, in one worker process. The limits apply to each call."""

    def __init__(
        self,
        *,
        timeout: float = DEFAULT_SECONDS,
        max_memory: int = DEFAULT_MEGABYTES,
        config: AnyPath | None = None,
        **options: object,
    ) -> None:
        for name, limit in ("timeout", timeout), ("max_memory", max_memory):
            if not 0 < limit < math.inf:
                raise ValueError(f"{name} must be a finite number above 0, not {limit!r}")
        self._chosen = chosen_options(options)
        self._timeout = timeout
        self._max_memory = max_memory
        self._options = None if config is None else read_configuration(Path(config))
        self._worker: Worker | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if self._worker:
            self._worker.close()
        self._worker = None

    def check_file(
        self, path: AnyPath, *, fixes: bool = True, on_progress: OnProgress | None = None
    ) -> FileResult:
        language, source = load(Path(path))
        return self._check(path, language.name, source.text, fixes, on_progress)

    def check_text(
        self,
        text: str,
        *,
        language: str = DEFAULT_LANGUAGE,
        fixes: bool = True,
        on_progress: OnProgress | None = None,
    ) -> FileResult:
        return self._check(None, language, _validated(text, language), fixes, on_progress)

    def fix_file(
        self, path: AnyPath, *, write: bool = True, on_progress: OnProgress | None = None
    ) -> FixResult:
        language, source = load(Path(path))
        result = self._fix(path, language.name, source.text, on_progress)
        if write:
            rewrite(Path(path), source, result.text)
        return result

    def fix_text(
        self, text: str, *, language: str = DEFAULT_LANGUAGE, on_progress: OnProgress | None = None
    ) -> FixResult:
        return self._fix(None, language, _validated(text, language), on_progress)

    def _options_of(self, path: AnyPath | None) -> Options:
        options = self._options or DEFAULT_OPTIONS if path is None else options_for(Path(path), self._options)
        return options.overridden_by(self._chosen)

    def _check(
        self, path: AnyPath | None, language: str, text: str, fixes: bool, on_progress: OnProgress | None
    ) -> FileResult:
        name, options = os.fspath(path or _NO_PATH), self._options_of(path)
        job = CheckJob(language, text, self._timeout, self._max_memory, options=options, fixes=fixes)
        with self._running_worker() as worker:
            return result_of(name, language, text, worker.run(job, on_progress=on_progress))

    def _fix(
        self, path: AnyPath | None, language: str, text: str, on_progress: OnProgress | None
    ) -> FixResult:
        name, options = os.fspath(path or _NO_PATH), self._options_of(path)
        job = FixJob(language, text, self._timeout, self._max_memory, options=options)
        with self._running_worker() as worker:
            mended = run_fix_job(worker, job, on_progress)
        lines = LineIndex(mended.text)
        applied = tuple(AppliedFix(a.code, a.title, lines.position(a.offset)) for a in mended.applied)
        remaining = result_of(name, language, mended.text, mended.report)
        return FixResult(text, applied, remaining, mended.stopped_by)

    @contextmanager
    def _running_worker(self) -> Iterator[Worker]:
        self._worker = self._worker or Worker(suffixes=())
        try:
            yield self._worker
        except WorkerFailed as error:
            raise CheckFailed(str(error)) from error


def check_file(
    path: AnyPath,
    *,
    fixes: bool = True,
    timeout: float = DEFAULT_SECONDS,
    max_memory: int = DEFAULT_MEGABYTES,
    config: AnyPath | None = None,
    **options: object,
) -> FileResult:
    """Checks a file, within `timeout` seconds and `max_memory` MB. Raises InputError or CheckFailed."""
    with Checker(timeout=timeout, max_memory=max_memory, config=config, **options) as checker:
        return checker.check_file(path, fixes=fixes)


def check_text(
    text: str,
    *,
    language: str = DEFAULT_LANGUAGE,
    fixes: bool = True,
    timeout: float = DEFAULT_SECONDS,
    max_memory: int = DEFAULT_MEGABYTES,
    config: AnyPath | None = None,
    **options: object,
) -> FileResult:
    """As `check_file`, for a program in a string."""
    with Checker(timeout=timeout, max_memory=max_memory, config=config, **options) as checker:
        return checker.check_text(text, language=language, fixes=fixes)


def fix_file(
    path: AnyPath,
    *,
    write: bool = True,
    timeout: float = DEFAULT_SECONDS,
    max_memory: int = DEFAULT_MEGABYTES,
    config: AnyPath | None = None,
    **options: object,
) -> FixResult:
    """Applies the preferred verified fixes to a file. Raises InputError, CheckFailed or WriteFailed."""
    with Checker(timeout=timeout, max_memory=max_memory, config=config, **options) as checker:
        return checker.fix_file(path, write=write)


def fix_text(
    text: str,
    *,
    language: str = DEFAULT_LANGUAGE,
    timeout: float = DEFAULT_SECONDS,
    max_memory: int = DEFAULT_MEGABYTES,
    config: AnyPath | None = None,
    **options: object,
) -> FixResult:
    """As `fix_file`, for a program in a string."""
    with Checker(timeout=timeout, max_memory=max_memory, config=config, **options) as checker:
        return checker.fix_text(text, language=language)


def load(path: Path) -> tuple[Language, Decoded]:
    """Reads a file and tells its language. Raises InputError."""
    language = language_of(path)
    source = read_source(path, language.max_bytes if language else MAX_BYTES)
    if language is None:
        unknown = f"The language is unknown, since the name does not end in {known_suffixes()}."
        raise InputError(unread_format(path) or unknown)
    if refusal := language.refusal_of(path, source.text):
        raise InputError(refusal)
    return language, source


def known_suffixes() -> str:
    suffixes = [suffix for entry in LANGUAGES.values() for suffix in entry.all_suffixes]
    return listed(suffixes, "or", most=len(suffixes))


def _validated(text: str, language: str) -> str:
    if language not in LANGUAGES:
        raise ValueError(f"language must be {listed(map(repr, LANGUAGES), 'or')}, not {language!r}")
    if len(text) > (limit := LANGUAGES[language].max_bytes):
        raise InputError(too_large(limit))
    return text.removeprefix("\ufeff")
