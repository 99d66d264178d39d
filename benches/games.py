#!/usr/bin/env python3
"""Write large PGSolver games into a folder: games.py FOLDER random:20000 ladder:4000 ..."""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

# A priority, an owner and the successors.
Row = tuple[int, int, set[int]]


def ladder(size: int) -> Iterator[Row]:
    """The environment may idle on every rung, so each is a live group of its own."""
    yield 2, 1, {size - 1}
    for rung in range(1, size):
        yield 1, 1, {rung - 1, rung}


def scattered(size: int, highest: int) -> Iterator[Row]:
    """One to three edges a vertex. Most priorities are odd, and high ones are rare."""
    dice = random.Random(1)
    for _ in range(size):
        level = min(int(dice.expovariate(1) * highest / 4), highest)
        priority = level if dice.randrange(5) == 0 else level | 1
        yield priority, dice.getrandbits(1), set(dice.choices(range(size), k=dice.randint(1, 3)))


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for request in sys.argv[2:]:
        family, count = request.split(":")
        size = int(count)
        rows = {
            "ladder": ladder(size),
            "random": scattered(size, 5),
            "colours": scattered(size, 101),
        }
        with (folder / f"{family}_{size}.pg").open("w") as file:
            print(f"parity {size - 1};", file=file)
            for vertex, (priority, owner, successors) in enumerate(rows[family]):
                print(
                    vertex, priority, owner, ",".join(map(str, sorted(successors))) + ";", file=file
                )


if __name__ == "__main__":
    main()
