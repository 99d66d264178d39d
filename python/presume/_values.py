"""The parts that reports are made of."""

import enum
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from ._specification import Specification

Json = dict[str, Any]
Row = Mapping[str, bool | int | str]


class Verdict(str, enum.Enum):
    """Equal to its name in lower case."""

    REALIZABLE = "realizable"
    UNREALIZABLE = "unrealizable"
    UNSATISFIABLE = "unsatisfiable"

    def __str__(self) -> str:
        return str(self.value)


@dataclass(frozen=True)
class Requirement:
    """An assumption or guarantee, as its author wrote it."""

    line: int
    text: str
    section: str


@dataclass(frozen=True)
class Trace:
    """A row of named values for each step.

    The steps from `loop_start` on repeat for ever. Without a loop, the trace leads to a position,
    and its last row may have only the first mover's values. `variables` are those that matter.
    If a play has an `end`, it is lost by that step, whatever follows.
    """

    steps: tuple[Row, ...]
    loop_start: int | None
    variables: tuple[str, ...]
    end: int | None = None

    def __iter__(self) -> Iterator[Row]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, step: int) -> Row:
        return self.steps[step]


@dataclass(frozen=True)
class Assumption:
    """A promise with its four properties. `ltl` is in Spot's syntax, or None if there is none."""

    ltl: str | None
    sufficient: bool
    implementable: bool
    permissive: bool
    compatible: bool


@dataclass(frozen=True)
class Choice:
    """A change that is certified to clear one conflict.

    `text` is in the file's own language, and `lines` are those that are edited, removed or moved.
    `notes` tell its price. It `suffices` if the whole specification is then realizable.
    `assumption` is present if one is added.
    """

    label: str
    kind: Literal["assume", "edit", "remove", "move"]
    text: str
    lines: tuple[int, ...]
    english: str
    notes: tuple[str, ...]
    suffices: bool
    assumption: Assumption | None
    _action: str = field(repr=False)
    _make: Callable[[float | None, int | str | None], "Specification"] = field(
        repr=False, compare=False
    )

    def apply(
        self, *, timeout: float | None = None, memory: int | str | None = None
    ) -> "Specification":
        """The specification with this choice made. No file is written."""
        return self._make(timeout, memory)

    def __str__(self) -> str:
        return f"{self.label}. {self._action} {' and '.join(self.text.splitlines())}"


@dataclass(frozen=True)
class Conflict:
    """Requirements that cannot all be kept, and plays in which one of them breaks.

    In a `Report` it also has its situation in `english`, and its `choices`, best first.
    """

    requirements: tuple[Requirement, ...]
    plays: tuple[Trace, ...]
    english: str | None = None
    choices: tuple[Choice, ...] = ()
    choices_cut_short: bool = False


def requirements(listed: list[Json]) -> tuple[Requirement, ...]:
    return tuple(Requirement(one["line"], one["text"], one["section"]) for one in listed)


def trace(data: Json) -> Trace:
    steps: list[Row] = data.get("values") or data["steps"]
    if data.get("half_step"):
        steps = [*steps, data["half_step"]]
    variables = data.get("variables", steps[0] if steps else ())
    return Trace(tuple(steps), data.get("loop_start"), tuple(variables), data.get("end"))


def conflict(data: Json) -> Conflict:
    return Conflict(requirements(data["core"]), tuple(map(trace, data["plays"])))


def assumption(data: Json) -> Assumption:
    return Assumption(
        data["ltl"],
        data["sufficient"],
        data["implementable"],
        data["permissive"],
        data["compatible"],
    )
