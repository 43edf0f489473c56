"""Topline's errors. Each message is one line that gives the value, the cause and the remedy."""


class ToplineError(Exception):
    """The root of every error that Topline raises. The command line exits with 1."""


class InputError(ToplineError, ValueError):
    """Text, a file, a name or an option that cannot be used. The command line exits with 2."""


class NotationError(InputError):
    """Malformed markup or notation, with its place counted from 1."""

    def __init__(self, problem: str, line: int, column: int) -> None:
        super().__init__(problem, line, column)
        self.problem, self.line, self.column = problem, line, column

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.problem}"

    @classmethod
    def at(cls, text: str, offset: int, problem: str) -> "NotationError":
        """The error for a character offset into `text`."""
        return cls(problem, text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))


class RuleError(InputError):
    """A phrasing rule, accent rule or contour model raised, or returned something unusable."""


class ToplineWarning(UserWarning):
    """Part of the input was read in a way that its writer may not expect."""


class Terminated(SystemExit):
    """The program was told to stop. Unlike a rule's own `sys.exit`, this is no fault of a rule."""
