"""Says, once for each name, what is assumed of a task or an exception that is defined nowhere."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.tdl.model import BASE_EXCEPTIONS
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.imports import Imports
from skillset_ls.languages.tdl.resolve.names import Names
from skillset_ls.languages.tdl.resolve.problems import Suggester, assumption
from skillset_ls.languages.tdl.resolve.uses import Name, Use
from skillset_ls.text.english import listed, quote


def assumptions(uses: Sequence[Use], files: Imports, names: Names, suggester: Suggester) -> Iterator[Finding]:
    # A declaration with a syntax error may be the one that is missing.
    own = files.all[0].tree
    lost = {
        word
        for piece, span, _ in own.pieces
        if piece.errors and piece.node.kind in ("other", "function")
        for word in own.text[span.start : span.end].partition("(")[0].split()
    }
    reported: set[Name] = set()
    for use in _reached(uses):
        kind, text, _ = use.name
        is_wanted = use.role == "start" or (kind == "exception" and use.role == "mention")
        is_defined = any(not target.is_extern for target in use.targets)
        if not is_wanted or is_defined or use.name in reported or text in BASE_EXCEPTIONS or text in lost:
            continue
        reported.add(use.name)
        file = use.within.file
        name = f"{quote(text)}, which {quote(file.path.name)} needs," if file.path else quote(text)
        table = names.tasks if kind == "task" else names.exceptions
        outcome = "complete" if kind == "task" else "have no base exception"
        related = [Related(f"{quote(text)} is needed here.", use.span)] if file.path else []
        guess = None
        if ambiguous := files.ambiguous.get(text):
            places = listed((quote(span.path.name) for span in ambiguous if span.path), noun="files")
            message = (
                f"{name} is defined in {places}, so it is assumed to {outcome}. Choose one with '#using'."
            )
            related += (Related(f"{quote(text)} is defined here.", span) for span in ambiguous)
        else:
            guess = None if use.targets or file.path else suggester.suggestion(text, table.by_word)
            message = f"No definition of the {kind} {name} was found, so it is assumed to {outcome}."
        yield assumption(message, file.entry or use.span, f"{kind} {text}", related, guess)


def _reached(uses: Sequence[Use]) -> Iterator[Use]:
    """The uses in the document, then those in the declarations that it needs from other files."""
    inside: dict[Declaration, list[Use]] = defaultdict(list)
    for use in uses:
        inside[use.within].append(use)
    order = [declaration for declaration in inside if declaration.file.path is None]
    seen = set(order)
    followed: set[int] = set()  # Uses of one name share their targets, which may be many.
    for declaration in order:
        for use in sorted(inside[declaration], key=lambda use: use.span):
            yield use
            if id(use.targets) in followed:
                continue
            followed.add(id(use.targets))
            new = [target for target in use.targets if target not in seen]
            seen.update(new)
            order += new
