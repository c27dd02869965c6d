"""Errors and warnings whose messages are written for the user."""


class GapcoreError(Exception):
    """A failure that its message explains; the command line prints it without a traceback.

    Example:
        >>> import gapcore as gc
        >>> try:
        ...     gc.make_spec("hp", smoothing=-1)
        ... except gc.GapcoreError as error:
        ...     print("smoothing" in str(error))
        True
    """


class InputError(GapcoreError, ValueError):
    """A file, table, spec or setting cannot be used. The message names the place and cause."""


class Refusal(InputError):
    """The data do not allow a method.

    Attributes:
        reason: the cause without the method's name, so that methods with one cause can share a row.
    """

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason or message

    @classmethod
    def by(cls, method: str, reason: str) -> "Refusal":
        """The error whose message is the method's name followed by `reason`."""
        return cls(f"{method} {reason}", reason)


class MissingColumn(Refusal):
    """The table lacks a column. The message adds the remedy for Python and the command line."""

    def __init__(self, message: str, reason: str = "", column: str = "") -> None:
        super().__init__(message, reason)
        self.column = column


class EstimationError(GapcoreError, RuntimeError):
    """The input was valid, but the method could not produce an estimate from it."""


class GapcoreWarning(UserWarning):
    """A reason for care in using a result. The result keeps the text in `warnings`.

    Example:
        >>> import warnings
        >>> import gapcore as gc
        >>> growth = gc.example_data()["gdp"].pct_change().dropna() + 1  # not a level
        >>> with warnings.catch_warnings(action="ignore", category=gc.GapcoreWarning):
        ...     result = gc.estimate(growth, "hp")
        >>> len(result.warnings) > 0
        True
    """
