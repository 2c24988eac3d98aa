"""The one error that the reference raises."""


class InputError(ValueError):
    """A parameter, function or file cannot be used. The message names the cause."""


def require(condition: bool, message: str) -> None:
    """Raise `InputError` with the message unless the condition holds."""
    if not condition:
        raise InputError(message)
