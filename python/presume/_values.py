"""The parts that reports are made of."""

import enum
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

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
    """

    steps: tuple[Row, ...]
    loop_start: int | None
    variables: tuple[str, ...]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __getitem__(self, step: int) -> Row:
        return self.steps[step]


@dataclass(frozen=True)
class Conflict:
    """Requirements that cannot all be kept, and plays in which one of them breaks."""

    requirements: tuple[Requirement, ...]
    plays: tuple[Trace, ...]


@dataclass(frozen=True)
class Assumption:
    """A promise with its four properties. `ltl` is in Spot's syntax, or None if there is none."""

    ltl: str | None
    sufficient: bool
    implementable: bool
    permissive: bool
    compatible: bool


def requirements(listed: list[Json]) -> tuple[Requirement, ...]:
    return tuple(Requirement(one["line"], one["text"], one["section"]) for one in listed)


def trace(data: Json) -> Trace:
    steps: list[Row] = data.get("values") or data["steps"]
    if data.get("half_step"):
        steps = [*steps, data["half_step"]]
    variables = data.get("variables", steps[0] if steps else ())
    return Trace(tuple(steps), data.get("loop_start"), tuple(variables))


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
