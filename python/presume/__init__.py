"""What the environment must promise for an unrealizable specification to become realizable.

>>> import presume
>>> door = presume.parse("G(open -> safe) & G(request -> F open)", outputs=["open"])
>>> door.check()
False
>>> door.analyse().assumption.ltl
'G(request -> F safe)'

Each call runs the `presume` program that comes with this package, in a process of its own.
"""

from ._controller import Breach, Controller, Simulation
from ._errors import Error, InputError, InternalError, LimitError
from ._reports import Explanation, Judgement, Repair, Report
from ._review import Answer, Finding, Review
from ._specification import Specification, load, parse
from ._values import Assumption, Choice, Conflict, Requirement, Trace, Verdict

__all__ = [
    "Answer",
    "Assumption",
    "Breach",
    "Choice",
    "Conflict",
    "Controller",
    "Error",
    "Explanation",
    "Finding",
    "InputError",
    "InternalError",
    "Judgement",
    "LimitError",
    "Repair",
    "Report",
    "Requirement",
    "Review",
    "Simulation",
    "Specification",
    "Trace",
    "Verdict",
    "load",
    "parse",
]
