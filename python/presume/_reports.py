"""The results of the three jobs, each of which draws itself in a notebook."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from . import _html, _values
from ._values import Assumption, Conflict, Json, Requirement, Trace, Verdict

Repaired = TypeVar("Repaired")
Maker = Callable[[float | None, int | str | None], Repaired]


@dataclass(frozen=True)
class Repair(Generic[Repaired]):
    """A certified change that makes the specification realizable.

    `text` is in the file's own language, and `line` is the one that is edited or moved.
    `assumption` is present if one is added. `stops` is a play that is lost without the repair.
    """

    kind: Literal["assume", "edit", "move"]
    text: str
    line: int | None
    english: str
    notes: tuple[str, ...]
    assumption: Assumption | None
    stops: Trace | None = field(repr=False)
    _action: str = field(repr=False)
    _make: Maker[Repaired] = field(repr=False, compare=False)

    def apply(self, *, timeout: float | None = None, memory: int | str | None = None) -> Repaired:
        """The repaired specification, after it has been solved again. No file is written."""
        return self._make(timeout, memory)

    def __str__(self) -> str:
        return f"{self._action} {self.text}"

    def _details(self) -> str:
        words = _html.paragraphs([self.english, *self.notes])
        if self.stops is None:
            return words
        lead = _html.paragraphs(["Without it, the system loses this play:"])
        return words + lead + _html.waveform(self.stops)


@dataclass(frozen=True)
class Report(Generic[Repaired]):
    """The verdict, the weakest promise, and the repairs, best first."""

    verdict: Verdict
    assumption: Assumption | None
    repairs: tuple[Repair[Repaired], ...]
    conflict: tuple[Requirement, ...]
    cause: str | None
    warnings: tuple[str, ...]
    repairs_cut_short: bool

    def _remarks(self) -> list[str]:
        cut = ["The search for repairs was cut short."] if self.repairs_cut_short else []
        weakest = self.assumption.ltl if self.assumption and not self.repairs else None
        return [*([f"The weakest promise: {weakest}"] if weakest else []), *cut, *self.warnings]

    def __str__(self) -> str:
        conflict = [f"  line {one.line}: {one.text}" for one in self.conflict]
        repairs = [f"  {rank}. {one}" for rank, one in enumerate(self.repairs, 1)]
        parts = [self.verdict.name, *conflict, self.cause, *repairs, *self._remarks()]
        return "\n".join(filter(None, parts))

    def _repr_html_(self) -> str:
        parts = []
        if self.conflict:
            parts += [_html.paragraphs(["These cannot all be kept:"]), _html.lines(self.conflict)]
        lead = "Any one of these makes it realizable:" if self.repairs else None
        parts.append(_html.paragraphs([self.cause, lead]))
        for rank, one in enumerate(self.repairs, 1):
            summary = f"{rank}. {one._action} {_html.code(one.text)}"
            parts.append(_html.folded(summary, one._details(), is_open=rank == 1))
        return _html.whole(self.verdict.name, [*parts, _html.paragraphs(self._remarks())])


@dataclass(frozen=True)
class Explanation:
    """Up to five conflicts that share no guarantee."""

    verdict: Verdict
    conflicts: tuple[Conflict, ...]
    warnings: tuple[str, ...]

    def _repr_html_(self) -> str:
        parts = []
        for conflict in self.conflicts:
            parts.append(_html.paragraphs(["These cannot all be kept:"]))
            parts += [_html.lines(conflict.requirements), *map(_html.waveform, conflict.plays)]
        return _html.whole(self.verdict.name, [*parts, _html.paragraphs(self.warnings)])


@dataclass(frozen=True)
class Judgement(Assumption):
    """With a witness, under its name, for each property that fails on some trace."""

    witnesses: dict[str, Trace] = field(repr=False, hash=False)
    relies_on: tuple[Requirement, ...]

    def _repr_html_(self) -> str:
        parts = []
        for name in ("sufficient", "implementable", "permissive", "compatible"):
            parts.append(_html.paragraphs([f"{name}: {'yes' if getattr(self, name) else 'no'}"]))
            parts += [_html.waveform(self.witnesses[name])] if self.witnesses.get(name) else []
        return _html.whole(self.ltl or "", parts)


def _warnings(data: Json) -> tuple[str, ...]:
    return tuple(
        f"{one['message']} See {', '.join('line ' + str(r['line']) for r in one['requirements'])}."
        for one in data["warnings"]
    )


def _repair(data: Json, make: Maker[Repaired]) -> Repair[Repaired]:
    kind, line = data["kind"], data.get("line")
    actions = {
        "assume": "Assume",
        "edit": f"Change line {line} to",
        "move": f"Move line {line} to {data.get('section')}:",
    }
    return Repair(
        kind,
        data["text"],
        line,
        data["english"],
        tuple(data["notes"]),
        _values.assumption(data) if kind == "assume" else None,
        _values.trace(data["stops"]) if data["stops"] else None,
        actions[kind],
        make,
    )


def report(data: Json, maker: Callable[[int], Maker[Repaired]]) -> Report[Repaired]:
    cause = data["cause"] or {"core": [], "english": None}
    return Report(
        Verdict(data["verdict"]),
        _values.assumption(data["assumption"]) if data["assumption"] else None,
        tuple(_repair(one, maker(rank)) for rank, one in enumerate(data["repairs"], 1)),
        _values.requirements(cause["core"]),
        cause["english"],
        _warnings(data),
        data["repairs_cut_short"],
    )


def explanation(data: Json) -> Explanation:
    conflicts = tuple(map(_values.conflict, data["conflicts"]))
    return Explanation(Verdict(data["verdict"]), conflicts, _warnings(data))


def judgement(data: Json) -> Judgement:
    shown = {name: one for name, one in data["witnesses"].items() if one}
    return Judgement(
        **vars(_values.assumption(data)),
        witnesses={k: _values.trace(one) for k, one in shown.items() if one.get("satisfiable", 1)},
        relies_on=_values.requirements(data["relies_on"]),
    )
