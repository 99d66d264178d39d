"""Runs the program. Users' text goes to it on standard input, or after `--flag=`."""

import contextlib
import functools
import json
import os
import signal
import subprocess
from collections.abc import Sequence
from importlib import metadata

from ._errors import Error, InputError, InternalError, LimitError

_FAILURES: dict[int, type[Error]] = {2: InputError, 3: LimitError}


@functools.cache
def _installed() -> str:
    """The program of this very package, which need not be the first on the PATH."""
    with contextlib.suppress(metadata.PackageNotFoundError):
        for file in metadata.files("presume") or []:
            # Under `pip install --target`, the record does not say where the program went.
            beside = os.path.join(os.path.dirname(__file__), os.pardir, "bin", file.name)
            for path in (str(file.locate()), beside):
                if file.name == "presume" and os.path.isfile(path):
                    return os.path.abspath(path)
    raise InternalError("the presume program is missing; install the package with pip")


def limits(timeout: float | None, memory: int | str | None) -> list[str]:
    named = {"timeout": timeout, "memory": memory}
    return [f"--{name}={value}" for name, value in named.items() if value is not None]


def _failure(status: int, complaint: str) -> Error:
    kind = _FAILURES.get(status, InternalError)
    try:
        error = json.loads(complaint.rstrip("\n").rpartition("\n")[2])["error"]
    except ValueError:
        # A refused flag or a crash is told in words.
        first = complaint.strip().partition("\n")[0].removeprefix("error: ")
        return kind(first or f"the program ended with status {status}")
    advice = f"; {error['help']}" if error["help"] and kind is InputError else ""
    return kind(error["message"] + advice, **(error["place"] or {}))


def run(arguments: Sequence[str], source: bytes, folder: str, may_be_killed: bool = True) -> bytes:
    """The standard output of a run that gave an answer."""
    if any("\0" in argument for argument in arguments):
        raise InputError("a name or formula holds a NUL character")
    program = os.environ.get("PRESUME_PROGRAM") or _installed()
    with subprocess.Popen(
        [program, *arguments, "--quiet", "--json-errors", "-"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        cwd=folder if os.path.isdir(folder) else None,
        start_new_session=True,
    ) as process:
        try:
            output, complaint = process.communicate(source)
        except BaseException:
            # The whole group, as the program has a worker. SIGTERM lets it finish a write.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL if may_be_killed else signal.SIGTERM)
            process.wait()
            raise
    if process.returncode not in (0, 1):
        raise _failure(process.returncode, complaint.decode(errors="replace"))
    return output
