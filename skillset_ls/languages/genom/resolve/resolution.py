"""Builds the model of a document, and keeps what the editor needs of that work."""

from collections.abc import Iterable, Iterator

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.genom.model import Activity, Name, System
from skillset_ls.languages.genom.resolve.blocks import UnitReader
from skillset_ls.languages.genom.resolve.components import ComponentBuilder
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.idl import Idl
from skillset_ls.languages.genom.resolve.scenario import ScenarioReader
from skillset_ls.languages.genom.resolve.symbols import Declaration
from skillset_ls.languages.genom.rules import MISSING_INCLUDE
from skillset_ls.languages.genom.syntax.source import Source, extent
from skillset_ls.text.english import listed, quoted
from skillset_ls.text.spans import Span

_MAX_NOTES = 20


class Resolution:
    def __init__(self, source: Source) -> None:
        self._source = source
        preprocessed, missing = source.preprocessed, source.preprocessed.missing
        self.context = context = Context(is_open=bool(missing or source.errors))
        idl = Idl(context)
        reader = UnitReader(context, idl, missing, preprocessed.provided)
        reader.read(source.tree)
        self.units = reader.units
        self.states: dict[Activity, dict[str, Declaration]] = {}
        components = []
        for unit in self.units.values():
            if unit.is_component:
                components.append((builder := ComponentBuilder(context, idl, unit)).build())
                self.states |= builder.states
            else:
                # An interface's codels are judged in the components that provide it.
                count = len(context.findings), len(context.assumed_ports)
                ComponentBuilder(context, idl, unit).build()
                del context.findings[count[0] :], context.assumed_ports[count[1] :]
        scenario_reader = ScenarioReader(context, components, self.units, self.states)
        self.system = System(
            components, scenario_reader.read(preprocessed.active_comments, source.text), missing
        )

    def is_trusted(self, span: Span) -> bool:
        """Whether a finding here would stand once the syntax errors are mended."""
        source = self._source
        if not source.errors:
            return True
        # An error between components may be a brace that ended one of them early.
        extents = [extent(unit.node) for unit in self.units.values()]
        is_contained = all(any(each.covers(error) for each in extents) for error in source.damage)
        sound = (each for each in extents if not any(map(each.covers, source.damage)))
        return source.is_whole and is_contained and any(each.covers(span) for each in sound)

    def missing_components(self) -> list[str]:
        """The missing `.gen` files of a file that only gathers others. A component's would be interfaces."""
        declaring = {unit.node.name.span.file for unit in self.units.values()}
        gathered = (name for name in self.system.missing_includes if name.span.file not in declaring)
        return [name.text for name in _first_of_each(gathered) if name.text.endswith(".gen")][:_MAX_NOTES]

    def missing_includes(self) -> Iterator[Finding]:
        """One note a file, however often it is included. The first also tells what was assumed."""
        files, ports = (
            _first_of_each(self.system.missing_includes),
            _first_of_each(self.context.assumed_ports),
        )
        for index, (name, span) in enumerate(files[:_MAX_NOTES]):
            more = len(files) - _MAX_NOTES if index == _MAX_NOTES - 1 else 0
            message = f"'{name[:200]}' was not found{f', nor were {more:,} more files' * (more > 0)}"
            message += ", so the names that it may declare are not checked."
            related: tuple[Related, ...] = ()
            if not index and ports:
                taken = "is taken to be a port" if len(ports) == 1 else "are taken to be ports"
                message += f" {listed(quoted(port.text for port in ports), most=6)} {taken}."
                related = tuple(Related(f"'{text}' is not declared.", at) for text, at in ports[:_MAX_NOTES])
            message += " Give its folder with -I, or as 'include' in skillset-ls.toml."
            yield Finding(MISSING_INCLUDE, message, span, related, subject=name)


def _first_of_each(names: Iterable[Name]) -> list[Name]:
    first: dict[str, Name] = {}
    for name in names:
        first.setdefault(name.text, name)
    return list(first.values())
