"""A specification, and the jobs that can be done on it."""

import contextlib
import functools
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from . import _controller, _program, _reports, _review, _saving, _splicing
from ._controller import Controller, Simulation
from ._errors import InputError, InternalError, LimitError
from ._reports import Explanation, Judgement, Report
from ._review import Answer, Review
from ._values import Json


def _listed(role: str, names: Iterable[str] | None) -> list[str]:
    """A string is a list as the command line takes it. The items of a list are never cut."""
    if names is None:
        return []
    if isinstance(names, str):
        return [f"--{role}s={names}"]
    return [f"--{role}s=", *(f"--one-{role}={name}" for name in names)]


def _signals(names: Iterable[str] | None) -> list[str]:
    if names is None:
        return []
    if isinstance(names, str):
        return [f"--signals={names}"]
    return [f"--one-signal={name}" for name in names] or ["--signals="]


@dataclass(frozen=True)
class Specification:
    """Made by `load` and `parse`. It holds the file's bytes, so later edits do not change it.

    Each job takes `timeout` in seconds, and `memory` in bytes or as in "2G". Past either, it
    raises `LimitError`.
    """

    name: str
    source: bytes = field(repr=False)
    _options: tuple[str, ...] = field(repr=False)
    _folder: str = field(repr=False)
    _origin: _saving.Origin | None = field(default=None, repr=False, compare=False)

    def _run(self, arguments: list[str]) -> bytes:
        options = [*self._options, f"--stdin-name={self.name}"]
        return _program.run(arguments + options, self.source, self._folder)

    def _ask(self, arguments: list[str], timeout: float | None, memory: int | str | None) -> Json:
        limits = _program.limits(timeout, memory)
        answer: Json = json.loads(self._run([*arguments, "--format=json", *limits]))
        return answer

    def check(self, *, timeout: float | None = None, memory: int | str | None = None) -> bool:
        """Whether it is realizable."""
        return bool(self._ask(["check"], timeout, memory)["realizable"])

    def analyse(
        self,
        *,
        max_repairs: int = 5,
        signals: Iterable[str] | None = None,
        inputs_only: bool = False,
        choices_only: bool = False,
        timeout: float | None = None,
        memory: int | str | None = None,
    ) -> "Report[Specification]":
        """The verdict and what would repair it. Assumptions mention no inputs but `signals`.

        `choices_only` is much quicker, and leaves out the weakest promise and the repairs.
        """
        flags = [f"--max-repairs={max_repairs}", *_signals(signals)]
        flags += ["--inputs-only"] if inputs_only else []
        answer = self._ask([*flags, *["--choices-only"] * choices_only], timeout, memory)
        return _reports.report(answer, functools.partial(self._changed, flags))

    def _changed(
        self,
        flags: list[str],
        changes: Sequence[_reports.Change],
        timeout: float | None,
        memory: int | str | None,
    ) -> "Specification":
        splices = _splicing.merged([change.splices for change in changes])
        if splices is None:
            names = ",".join(change.name for change in changes)
            return self._repaired([*flags, f"--repair={names}"], timeout, memory)
        changed = replace(self, source=_splicing.spliced(self.source, splices))
        must_suffice = len(changes) == 1 and changes[0].suffices
        if must_suffice and not changed.check(timeout=timeout, memory=memory):
            raise InternalError("the repaired file is not realizable")
        return changed

    # Pickled reports call this by its name.
    def _repaired(
        self, flags: list[str], timeout: float | None, memory: int | str | None
    ) -> "Specification":
        # The search gives the same result every time, so a rank or a label names one change.
        limits = _program.limits(timeout, memory)
        return replace(self, source=self._run([*flags, "--format=source", *limits]))

    def explain(
        self, *, timeout: float | None = None, memory: int | str | None = None
    ) -> Explanation:
        """Which requirements conflict, and how the environment wins."""
        return _reports.explanation(self._ask(["explain"], timeout, memory))

    def judge(
        self, formula: str, *, timeout: float | None = None, memory: int | str | None = None
    ) -> Judgement:
        """The four properties of an assumption, in LTL or the file's own language."""
        return _reports.judgement(self._ask(["check", f"--assume={formula}"], timeout, memory))

    def review(self, *, timeout: float | None = None, memory: int | str | None = None) -> Review:
        """What a realizable specification lets the system get away with, and its idle lines."""
        return _review.review(self._ask(["review"], timeout, memory))

    def can(
        self, formula: str, *, timeout: float | None = None, memory: int | str | None = None
    ) -> Answer:
        """Whether some run that meets the specification satisfies the formula."""
        return _review.answer(self._ask(["review", f"--can={formula}"], timeout, memory))

    def must(
        self, formula: str, *, timeout: float | None = None, memory: int | str | None = None
    ) -> Answer:
        """Whether every run that meets the specification satisfies the formula."""
        return _review.answer(self._ask(["review", f"--must={formula}"], timeout, memory))

    def synthesize(
        self, *, verify: bool = False, timeout: float | None = None, memory: int | str | None = None
    ) -> Controller | None:
        """A controller, or None if it is not realizable. With `verify`, it is model-checked."""
        data = self._ask(["synthesize", *(["--verify"] if verify else [])], timeout, memory)
        return Controller(data, self._controller_code) if data["realizable"] else None

    def _controller_code(
        self, language: str, timeout: float | None, memory: int | str | None
    ) -> str:
        # One specification gives the same controller every time.
        limits = _program.limits(timeout, memory)
        code = self._run(["synthesize", f"--format={language}", *limits])
        return code.decode().removeprefix("REALIZABLE\n")

    def simulate(
        self,
        steps: int = 20,
        *,
        seed: int = 0,
        trace: str | os.PathLike[str] | None = None,
        timeout: float | None = None,
        memory: int | str | None = None,
    ) -> Simulation | None:
        """A run of the controller, or None if it is not realizable.

        The inputs come from the CSV file `trace`, or from an environment that keeps its
        assumptions and otherwise chooses at random.
        """
        random = [f"--steps={steps}", f"--seed={seed}"]
        flags = random if trace is None else [f"--trace={os.path.abspath(trace)}"]
        data = self._ask(["simulate", *flags], timeout, memory)
        return _controller.simulation(data) if data["realizable"] else None

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes its file all at once, with the comments and encoding that it was read with.

        It raises `OSError` for a read-only file, for one that it imports, and, unless `force` is
        set, for the file that it was loaded from if somebody has changed that since.
        """
        target = _saving.absolute(path)
        origin = self._origin if self._origin and self._origin.is_at(target) else None
        if origin and not force and origin.was_changed():
            raise OSError(f"{path} was changed after it was loaded; force=True overwrites it")
        _saving.write(target, self.source, self.name, self._folder)
        if self._origin and self._origin.is_at(target):
            self._origin.versions.add(self.source)


def parse(
    text: str | bytes,
    *,
    name: str = "<string>",
    params: Mapping[str, int] | None = None,
    inputs: Iterable[str] | None = None,
    outputs: Iterable[str] | None = None,
    moore: bool = False,
    every_start: bool = False,
) -> Specification:
    """Reads TLSF, Spectra, slugs, LTL or extended HOA, or raises `InputError`.

    `params` are for TLSF, and `inputs`, `outputs` and `moore` for LTL and HOA. Messages call the
    text `name`, and Spectra's imports start from that file's folder.
    """
    options = [f"--param={key}={value}" for key, value in (params or {}).items()]
    options += [*_listed("input", inputs), *_listed("output", outputs)]
    options += ["--moore"] if moore else []
    options += ["--every-start"] if every_start else []
    source = text.encode() if isinstance(text, str) else text
    specification = Specification(name, source, tuple(options), os.getcwd())
    # A design that is too large to convert has been read all the same.
    with contextlib.suppress(LimitError):
        specification._run(["convert", "--to=json"])
    return specification


def load(
    path: str | os.PathLike[str],
    params: Mapping[str, int] | None = None,
    *,
    inputs: Iterable[str] | None = None,
    outputs: Iterable[str] | None = None,
    moore: bool = False,
    every_start: bool = False,
) -> Specification:
    """As `parse`, for a file."""
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            source = file.read()
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}", name) from error
    parsed = parse(
        source,
        name=name,
        params=params,
        inputs=inputs,
        outputs=outputs,
        moore=moore,
        every_start=every_start,
    )
    return replace(parsed, _origin=_saving.Origin(_saving.absolute(name), {source}))
