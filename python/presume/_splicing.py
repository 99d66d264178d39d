"""Makes the changes that a report lists, so that the search need not run again."""

import codecs
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ._errors import InputError
from ._values import Json


class Splice(NamedTuple):
    """`text` takes the place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


# None if the report does not say what changes.
Splices = tuple[Splice, ...] | None


def listed(data: Json) -> Splices:
    found = data.get("splices")
    return None if found is None else tuple(Splice(s["start"], s["end"], s["text"]) for s in found)


def merged(changes: Sequence[Splices]) -> Splices:
    """All the changes at once, or None if it takes the program to combine them.

    Two new assumptions go to one place, where they must share a section or differ in name.
    """
    known = [change for change in changes if change is not None]
    if len(known) < len(changes):
        return None
    for these, those in itertools.combinations(known, 2):
        for one, other in itertools.product(set(these) - set(those), set(those) - set(these)):
            if max(one.start, other.start) < min(one.end, other.end):
                raise InputError("two of the choices change the same line")
            is_insertion = one.start == one.end or other.start == other.end
            if is_insertion and max(one.start, other.start) <= min(one.end, other.end):
                return None
    distinct = dict.fromkeys(itertools.chain(*known))
    return tuple(sorted(distinct, key=lambda one: (one.start, one.end)))


def _encoding(source: bytes) -> tuple[bytes, str]:
    """The byte-order mark and the codec, as the program tells them."""
    for mark, codec in [(codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be")]:
        if source.startswith(mark):
            return mark, codec
    if b"\0" in source[:2]:
        return b"", "utf-16-le" if source[0] else "utf-16-be"
    mark = codecs.BOM_UTF8 if source.startswith(codecs.BOM_UTF8) else b""
    try:
        source.decode()
    except UnicodeDecodeError:
        return mark, "cp1252"
    return mark, "utf-8"


# Python's Windows-1252 leaves five bytes undefined. The program reads each as its own code point.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def spliced(source: bytes, splices: Sequence[Splice]) -> bytes:
    """The file after the splices, which are in its order, in the encoding that it had."""
    mark, codec = _encoding(source)
    body = source[len(mark) :]
    text = "".join(_WINDOWS[byte] for byte in body) if codec == "cp1252" else body.decode(codec)
    for start, end, new in reversed(splices):
        text = text[:start] + new + text[end:]
    return mark + (bytes(map(_WINDOWS.index, text)) if codec == "cp1252" else text.encode(codec))
