"""How a call refuses, warns and is interrupted."""

from typing import Any, TypeVar

Result = TypeVar("Result")


class Error(ValueError):
    """Bad input, or promises that cannot be kept. Its text is the command's, with keywords in place of flags.

    Attributes:
        message: Where the fault is, and what was found there.
        help: What to do about it.
        cannot_be_met: Whether the input is sound, but its promises do not fit. `allow_late=True` plans those.
    """

    def __init__(self, message: str, help: str, cannot_be_met: bool = False) -> None:
        super().__init__(message, help, cannot_be_met)
        self.message = message
        self.help = help
        self.cannot_be_met = cannot_be_met

    def __str__(self) -> str:
        return f"{self.message}\n  help: {self.help}"


class PlanWarning(UserWarning):
    """Something that may make a plan wrong, such as a column that is not used but would matter."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search.

    Attributes:
        best: What the call would have returned, with the best plan that it had found.
    """

    def __init__(self, best: Any) -> None:
        super().__init__(best)
        self.best = best

    def __str__(self) -> str:
        return "the search was ended, and this exception's `best` holds its result so far"


def unless_interrupted(result: Result, raised: BaseException | None) -> Result:
    """`result`, unless a signal's handler `raised` something during its search."""
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(result)
    if raised is not None:
        raise raised
    return result
