"""The results of the three jobs, each of which draws itself in a notebook."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from . import _html, _splicing, _values
from ._errors import InputError
from ._values import Assumption, Choice, Conflict, Json, Requirement, Trace, Verdict

Repaired = TypeVar("Repaired")
Maker = Callable[[float | None, int | str | None], Repaired]


@dataclass(frozen=True)
class Change:
    """A choice or a repair, as much as is needed to make it. `name` is what `--repair` takes."""

    name: str
    splices: _splicing.Splices
    suffices: bool


Changer = Callable[[Sequence[Change], float | None, int | str | None], Repaired]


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
    """The verdict, the conflicts with their choices, the weakest promise, and the repairs.

    `further_conflicts` counts those that were found after `conflicts`. `conflict` and `cause` are
    the lines and the situation of the first conflict, or the lines of a contradiction.
    """

    verdict: Verdict
    assumption: Assumption | None
    repairs: tuple[Repair[Repaired], ...]
    conflict: tuple[Requirement, ...]
    cause: str | None
    warnings: tuple[str, ...]
    repairs_cut_short: bool
    # A report that was pickled before these existed gets their defaults.
    conflicts: tuple[Conflict, ...] = ()
    further_conflicts: int = 0
    _changes: tuple[Change, ...] = field(default=(), repr=False, compare=False)
    _change: Changer[Repaired] | None = field(default=None, repr=False, compare=False)

    @property
    def choices(self) -> dict[str, Choice]:
        """The choices of all the conflicts, by their labels."""
        return {one.label: one for conflict in self.conflicts for one in conflict.choices}

    def apply(
        self, *labels: str | Choice, timeout: float | None = None, memory: int | str | None = None
    ) -> Repaired:
        """The specification with these choices made, as in `apply("1a", "2b")`.

        Conflicts may remain, and no file is written. It raises `InputError` for a label that the
        report lacks, and for two choices that change the same line.
        """
        known = {change.name: change for change in self._changes}
        names = [one.label if isinstance(one, Choice) else one for one in labels]
        names = [name.strip().lower() for listed in names for name in listed.split(",")]
        if any(isinstance(one, Choice) and one not in self.choices.values() for one in labels):
            raise InputError("that choice belongs to another report")
        missing = [name for name in names if name not in known]
        if missing or not names or self._change is None:
            fault = f"there is no choice `{missing[0]}`" if missing else "no choice was named"
            raise InputError(f"{fault}; the report has {', '.join(known) or 'none'}")
        return self._change([known[name] for name in names], timeout, memory)

    def _remarks(self) -> list[str]:
        """What follows the conflicts, or else the repairs."""
        further, weakest = self.further_conflicts, self.assumption and self.assumption.ltl
        more = "is at least one more conflict" if further == 1 else f"are at least {further} more"
        remarks = [
            further and f"There {more}.",
            weakest and f"The weakest promise: {weakest}",
            self.repairs_cut_short and "The search was cut short, so there may be other choices.",
        ]
        return [*(one for one in remarks if isinstance(one, str)), *self.warnings]

    def __str__(self) -> str:
        parts: list[str | None] = [self.verdict.name]
        for number, conflict in enumerate(self.conflicts, 1):
            parts += [f"Conflict {number}", *_listed(conflict.requirements), conflict.english]
            parts += [f"  {choice}" for choice in conflict.choices]
        if not self.conflicts:
            parts += [*_listed(self.conflict), self.cause]
            parts += [f"  {rank}. {one}" for rank, one in enumerate(self.repairs, 1)]
        return "\n".join(filter(None, [*parts, *self._remarks()]))

    def _repr_html_(self) -> str:
        parts = [_drawn(number, one) for number, one in enumerate(self.conflicts, 1)]
        parts = parts or self._drawn_repairs()
        return _html.whole(self.verdict.name, [*parts, _html.paragraphs(self._remarks())])

    def _drawn_repairs(self) -> list[str]:
        parts = []
        if self.conflict:
            parts += [_html.paragraphs(["These cannot all be kept:"]), _html.lines(self.conflict)]
        lead = "Any one of these makes it realizable:" if self.repairs else None
        parts.append(_html.paragraphs([self.cause, lead]))
        for rank, one in enumerate(self.repairs, 1):
            summary = f"{rank}. {one._action} {_html.code(one.text)}"
            parts.append(_html.folded(summary, one._details(), is_open=rank == 1))
        return parts


def _listed(requirements: Sequence[Requirement]) -> list[str]:
    return [f"  line {one.line}: {one.text}" for one in dict.fromkeys(requirements)]


def _drawn(number: int, conflict: Conflict) -> str:
    parts = [f"<p><strong>Conflict {number}</strong></p>", _html.lines(conflict.requirements)]
    parts += [_html.paragraphs([conflict.english]), *map(_html.waveform, conflict.plays)]
    lead = "Each of these clears it:" if conflict.choices else "No choice was found for it."
    parts.append(_html.paragraphs([lead]))
    for one in conflict.choices:
        enough = "This alone makes the specification realizable." if one.suffices else None
        summary = f"{one.label}. {one._action} {_html.code(one.text)}"
        words = _html.paragraphs([one.english, *one.notes, enough])
        parts.append(_html.folded(summary, words, is_open=bool(one.notes)))
    return "".join(parts)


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


def _lines(data: Json) -> tuple[int, ...]:
    places = data.get("changes") or [data]
    return tuple(dict.fromkeys(one["line"] for one in places if "line" in one))


def _action(data: Json) -> str:
    numbers = _lines(data)
    lines = f"line{'s' if len(numbers) > 1 else ''} {', '.join(map(str, numbers))}"
    actions = {
        "assume": "Assume",
        "edit": f"Change {lines} to",
        "remove": f"Remove {lines}:",
        "move": f"Move {lines} to {data.get('section')}:",
    }
    return actions[data["kind"]]


def _change(name: str, data: Json) -> Change:
    return Change(name, _splicing.listed(data), data.get("suffices", True))


def _repair(rank: int, data: Json, change: Changer[Repaired]) -> Repair[Repaired]:
    return Repair(
        data["kind"],
        data["text"],
        data.get("line"),
        data["english"],
        tuple(data["notes"]),
        _values.assumption(data) if data["kind"] == "assume" else None,
        _values.trace(data["stops"]) if data["stops"] else None,
        _action(data),
        functools.partial(change, [_change(str(rank), data)]),
    )


def _choice(data: Json, change: Changer[Any]) -> Choice:
    return Choice(
        data["label"],
        data["kind"],
        data["text"],
        _lines(data),
        data["english"],
        tuple(data["notes"]),
        data["suffices"],
        _values.assumption(data) if data["kind"] == "assume" else None,
        _action(data),
        functools.partial(change, [_change(data["label"], data)]),
    )


def _conflict(data: Json, change: Changer[Any]) -> Conflict:
    return Conflict(
        _values.requirements(data["core"]),
        (_values.trace(data["play"]),) if data["play"] else (),
        data["english"],
        tuple(_choice(one, change) for one in data["choices"]),
        not data["choices_complete"],
    )


def report(data: Json, change: Changer[Repaired]) -> Report[Repaired]:
    cause, conflicts = data["cause"] or {"core": [], "english": None}, data.get("conflicts", [])
    return Report(
        Verdict(data["verdict"]),
        _values.assumption(data["assumption"]) if data["assumption"] else None,
        tuple(_repair(rank, one, change) for rank, one in enumerate(data["repairs"], 1)),
        _values.requirements(cause["core"]),
        cause["english"],
        _warnings(data),
        data["repairs_cut_short"],
        tuple(_conflict(one, change) for one in conflicts),
        (data.get("further_conflicts") or {"count": 0})["count"],
        tuple(_change(one["label"], one) for found in conflicts for one in found["choices"]),
        change,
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
