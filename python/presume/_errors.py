"""Why there is no answer. None of these is a verdict."""


class Error(Exception):
    """The base of this package's exceptions. The place is None where there is none."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column


class InputError(Error):
    """The specification, a formula or an option is malformed."""


class LimitError(Error):
    """Time, memory or a bound of the search ran out. The message says in which stage."""


class InternalError(Error):
    """The program crashed, or one of its self-checks failed."""
