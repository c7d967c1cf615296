"""What a TDL program means, with its references resolved and its plain C++ left out.

It holds no positions, so a task that an edit did not change stays equal. A `Site` numbers a statement or a
constraint within its task, and the task's locations give the span.
"""

from dataclasses import dataclass
from typing import Literal

Site = int
TaskKind = Literal["goal", "command", "monitor", "handler"]
Aspect = Literal["handling", "expansion", "execution"]

BASE_EXCEPTIONS = ("TCM_Exception", "TDL_Exception")


@dataclass(frozen=True, slots=True)
class Index:
    """One `[...]`. `[.]` is ("relative", 0), and `[i-1]` is ("relative", -1) if `i` counts from 0."""

    kind: Literal["relative", "absolute", "unknown"]
    value: int = 0


@dataclass(frozen=True, slots=True)
class Reference:
    kind: Literal["previous", "this", "child", "unit", "bound"]
    """`unit` is a spawn, a `with` block or an `on terminate` task; `bound` is a name from TDL_BIND."""
    text: str
    unit: Site | None = None
    indexes: tuple[Index, ...] = ()


@dataclass(frozen=True, slots=True)
class Event:
    reference: Reference
    aspect: Aspect
    """If the text names no aspect, this is the default one."""
    edge: Literal["start", "end"]


@dataclass(frozen=True, slots=True)
class Callee:
    name: str
    """The name as it is written at the call."""
    keys: tuple[str, ...]
    """The `Task.key` of each overload that it may mean. Empty if no definition is known."""
    kind: TaskKind | None = None
    """None if neither a definition nor an `extern` gives the kind."""


@dataclass(frozen=True, slots=True)
class Sequential:
    """A `sequential ...` constraint, or `serial`, which is the one that names no aspect."""

    site: Site
    aspect: Aspect | None
    reference: Reference


@dataclass(frozen=True, slots=True)
class Timed:
    """Happens at or some time after `event`. With no event: after a delay, at a time of day, or now."""

    site: Site
    kind: Literal["disable", "terminate", "activate"]
    event: Event | None
    delayed: bool
    aspect: Aspect = "handling"
    """What `disable` holds back."""


@dataclass(frozen=True, slots=True)
class Flag:
    site: Site
    kind: Literal["expand first", "delay expansion", "parallel", "wait", "period", "parent"]


@dataclass(frozen=True, slots=True)
class Maximum:
    site: Site
    kind: Literal["activate", "trigger"]
    count: int | None
    """None unless the count is written as a literal."""


@dataclass(frozen=True, slots=True)
class Attached:
    """A handler, or an `on terminate` task."""

    site: Site
    kind: Literal["handler", "on terminate"]
    callee: Callee
    labels: tuple[str, ...] = ()


Constraint = Sequential | Timed | Flag | Maximum | Attached


@dataclass(frozen=True, slots=True)
class Spawn:
    site: Site
    callee: Callee
    constraints: tuple[Constraint, ...]
    labels: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Call:
    """A functional invocation of a task."""

    site: Site
    callee: Callee


@dataclass(frozen=True, slots=True)
class HelperCall:
    """A call of a C++ function that, itself or through others, spawns, calls or ends tasks."""

    site: Site
    name: str
    callees: tuple[Callee, ...]


@dataclass(frozen=True, slots=True)
class With:
    site: Site
    constraints: tuple[Constraint, ...]
    body: "Body"
    labels: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Constrain:
    """A constraint statement."""

    site: Site
    subject: Reference
    constraint: Constraint


@dataclass(frozen=True, slots=True)
class If:
    site: Site
    then: "Body"
    otherwise: "Body"
    constant: bool | None = None
    """The condition's value, if it is a literal."""


@dataclass(frozen=True, slots=True)
class Case:
    """Control may enter the enclosing `switch` here. It can stand at any depth of that switch's body."""

    site: Site
    is_default: bool


@dataclass(frozen=True, slots=True)
class Switch:
    site: Site
    body: "Body"


@dataclass(frozen=True, slots=True)
class Loop:
    site: Site
    body: "Body"
    runs_first: bool = False
    """A `do` loop, or a `for` whose literal bounds show that it runs."""
    constant: bool | None = None
    """The condition's value, if it is a literal or is left out."""
    count: int | None = None
    """The rounds of a `for` that counts up between literal bounds, unless a jump leaves it."""


@dataclass(frozen=True, slots=True)
class Jump:
    site: Site
    kind: Literal["break", "continue", "success", "postpone", "exit"]
    """`return` is `success`. `exit` is a call that ends the process, such as exit() or abort()."""


@dataclass(frozen=True, slots=True)
class Fail:
    site: Site
    exception: str | None


@dataclass(frozen=True, slots=True)
class Trigger:
    site: Site


Statement = Spawn | Call | HelperCall | With | Constrain | If | Case | Switch | Loop | Jump | Fail | Trigger
Body = tuple[Statement, ...]


@dataclass(frozen=True, slots=True)
class Task:
    key: str
    """Unique in the program: the scoped name, with a suffix for a later overload."""
    name: str
    kind: TaskKind
    constraints: tuple[Constraint, ...]
    body: Body
    resumes: tuple[Body, ...] = ()
    handles: str | None = None
