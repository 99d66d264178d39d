"""Writes a specification's file. The program does that, so it takes the same care as `-o`."""

import contextlib
import json
import os
import sys
from dataclasses import dataclass, field

from . import _program


@dataclass
class Origin:
    """The file that a specification was loaded from, which all its repairs share."""

    path: str
    # What the file held when it was loaded, and what was saved to it from here.
    versions: set[bytes] = field(default_factory=set)

    def is_at(self, path: str) -> bool:
        try:
            return os.path.isfile(path) and os.path.samefile(path, self.path)
        except OSError:
            return False

    def was_changed(self) -> bool:
        with open(self.path, "rb") as file:
            return file.read() not in self.versions


def absolute(path: str | os.PathLike[str]) -> str:
    """Unlike `abspath`, it leaves `link/..` for the system to follow."""
    name = os.fsdecode(path)
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)


def write(path: str, source: bytes, name: str, folder: str) -> None:
    """`name` and `folder` say where the imports of `source` are, which are never replaced."""
    flags = [f"--save={len(source)}", f"--output={path}", f"--stdin-name={name}"]
    answer = json.loads(_program.run(flags, source, folder, may_be_killed=False))
    if "descriptor" in answer:
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(AttributeError, ValueError):
                stream.flush()
        with open(answer["descriptor"], "wb", closefd=False) as file:
            file.write(source)
    elif answer.get("errno"):
        raise OSError(answer["errno"], os.strerror(answer["errno"]), path)
    elif "error" in answer:
        raise OSError(answer["error"])
