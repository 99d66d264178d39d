"""What a review finds, and the answers to questions about the runs of a specification."""

from dataclasses import dataclass, field
from typing import Literal

from . import _html, _values
from ._values import Json, Requirement, Trace, Verdict


@dataclass(frozen=True)
class Finding:
    """One thing that is doubtful. It has either a `line`, or a `variable` and a `value`."""

    kind: Literal["avoidable", "impossible", "breakable", "unneeded", "redundant"]
    serious: bool
    english: str
    line: int | None
    variable: str | None
    value: bool | int | str | None
    requirements: tuple[Requirement, ...] = field(repr=False)
    play: Trace | None = field(repr=False)

    def __str__(self) -> str:
        return f"{self.kind}: {self.english}"


@dataclass(frozen=True)
class Review:
    """The findings, with the serious ones first. An unrealizable specification has none."""

    verdict: Verdict
    findings: tuple[Finding, ...]

    @property
    def passes(self) -> bool:
        """Whether the specification is realizable and no finding is serious."""
        return self.verdict == Verdict.REALIZABLE and not any(one.serious for one in self.findings)

    def __str__(self) -> str:
        return "\n".join([self.verdict.name, *(f"  {one}" for one in self.findings)])

    def _repr_html_(self) -> str:
        parts = [_html.paragraphs([self.verdict.name])]
        for one in self.findings:
            parts.append(_html.paragraphs([str(one)]))
            parts += [_html.waveform(one.play)] if one.play and one.serious else []
        return "".join(parts)


@dataclass(frozen=True)
class Answer:
    """True if the answer is yes. `run` satisfies the formula exactly then."""

    holds: bool
    english: str
    run: Trace | None = field(repr=False)

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self.english


def _finding(data: Json) -> Finding:
    return Finding(
        data["kind"],
        data["serious"],
        data["english"],
        data.get("line"),
        data.get("variable"),
        data.get("value"),
        _values.requirements(data["requirements"]),
        _values.trace(data["play"]) if data["play"] else None,
    )


def review(data: Json) -> Review:
    return Review(Verdict(data["verdict"]), tuple(map(_finding, data["findings"])))


def answer(data: Json) -> Answer:
    only = data["answers"][0]
    run = _values.trace(only["play"]) if only["play"] else None
    return Answer(only["holds"], only["english"], run)
