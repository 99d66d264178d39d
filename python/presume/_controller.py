"""A controller that runs in this process, from the circuit that the program built."""

import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from . import _html, _values
from ._errors import InputError
from ._values import Json, Row, Trace

Value = bool | int | str
Language = Literal["aiger", "verilog", "c", "python", "hoa"]
Writer = Callable[[str, float | None, int | str | None], str]


@dataclass(frozen=True)
class Breach:
    """An assumption that fails at a step. `text` has its line and its words."""

    step: int
    line: int
    text: str


@dataclass(frozen=True)
class Simulation:
    """A run of a controller, and the assumptions that fail in it."""

    trace: Trace
    breaches: tuple[Breach, ...]

    def _repr_html_(self) -> str:
        notices = [f"Step {one.step} breaks {one.text}" for one in self.breaches]
        return _html.waveform(self.trace) + _html.paragraphs(notices)


def _encode(variable: Json, value: object) -> list[bool]:
    """The bits of a value, least significant first."""
    if variable["type"] == "enum":
        for one in variable["values"]:
            if one["name"] == value:
                return [bit is True for bit in one["codes"][0]]
        expected = "one of " + ", ".join(repr(one["name"]) for one in variable["values"])
    elif variable["type"] == "integer":
        low, high = variable["low"], variable["high"]
        if isinstance(value, numbers.Integral) and low <= int(value) <= high:
            return [bool(int(value) - low >> place & 1) for place in range(len(variable["bits"]))]
        expected = f"a whole number from {low} to {high}"
    elif value in (False, True):
        return [bool(value)]
    else:
        expected = "False or True"
    raise InputError(f"`{variable['name']}` must be {expected}, not {value!r}")


def _decode(variable: Json, bits: list[bool]) -> Value:
    if variable["type"] == "boolean":
        return bits[0]
    if variable["type"] == "integer":
        return int(variable["low"]) + sum(bit << place for place, bit in enumerate(bits))
    for one in variable["values"]:
        for code in one["codes"]:
            if all(wanted in (None, bit) for wanted, bit in zip(code, bits, strict=True)):
                return str(one["name"])
    return "".join(str(int(bit)) for bit in bits)


class Controller:
    """Made by `Specification.synthesize`. Each call of `step` is one step of the specification.

    `breaches` lists the safety assumptions that have failed so far. After the first of them, the
    controller need not keep its guarantees.
    """

    def __init__(self, data: Json, write: Writer) -> None:
        self._circuit: Json = data["controller"]
        self._write = write
        self._inputs = [one for one in self._circuit["variables"] if one["input"]]
        self._outputs = [one for one in self._circuit["variables"] if not one["input"]]
        self.inputs: tuple[str, ...] = tuple(one["name"] for one in self._inputs)
        self.outputs: tuple[str, ...] = tuple(one["name"] for one in self._outputs)
        self.latches: int = data["latches"]
        self.gates: int = data["gates"]
        self.reset()

    def __repr__(self) -> str:
        return f"Controller(inputs={self.inputs}, outputs={self.outputs})"

    def reset(self) -> None:
        """Goes back to before the first step."""
        self._state = [False] * len(self._circuit["latches"])
        self._time = 0
        self.breaches: tuple[Breach, ...] = ()

    @property
    def assumption_broken(self) -> bool:
        """Whether a safety assumption has failed in some step so far."""
        return bool(self.breaches)

    def _signals(self, given: dict[str, Value]) -> list[bool]:
        signals = [False] * len(self._circuit["signals"])
        for variable in self._inputs:
            name = variable["name"] if variable["name"] in given else variable["spelling"]
            if name not in given:
                raise InputError(f"the input `{variable['name']}` has no value")
            bits = _encode(variable, given.pop(name))
            for index, bit in zip(variable["bits"], bits, strict=True):
                signals[index] = bit
        if unknown := [name for name in given if name not in self.outputs]:
            raise InputError(f"`{unknown[0]}` is not an input")
        return signals

    def step(self, inputs: Row | None = None, /, **named: Value) -> Mapping[str, Value]:
        """The outputs for these inputs, which come as a mapping or as keywords.

        A row of a `Trace` will do, since outputs among the inputs are ignored. A bad input raises
        `InputError`, and takes no step.
        """
        nodes = [False, *self._signals({**(inputs or {}), **named}), *self._state]

        def value(literal: int) -> bool:
            return nodes[literal >> 1] != literal & 1

        for left, right in self._circuit["gates"]:
            nodes.append(value(left) and value(right))
        self._state = [value(literal) for literal in self._circuit["latches"]]
        self.breaches += tuple(
            Breach(self._time, one["line"], one["text"])
            for one in self._circuit["assumptions"]
            if value(one["fails"]) and (one["outlasts_a_breach"] or not self.breaches)
        )
        self._time += 1
        signals = self._circuit["signals"]
        return {
            one["name"]: _decode(one, [value(signals[index]) for index in one["bits"]])
            for one in self._outputs
        }

    def code(
        self, language: Language, *, timeout: float | None = None, memory: int | str | None = None
    ) -> str:
        """The text of a file that holds this controller."""
        return self._write(language, timeout, memory)


def simulation(data: Json) -> Simulation:
    breaches = tuple(Breach(one["step"], one["line"], one["text"]) for one in data["breaks"])
    return Simulation(_values.trace(data), breaches)
