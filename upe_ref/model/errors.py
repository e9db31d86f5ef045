"""The errors that the package raises on purpose. More specific ones stand beside what they are about."""


class UpeError(Exception):
    """The root of our errors."""


class InputError(UpeError):
    """A file, an instance or an option cannot be used. The message names the cause."""


class LimitError(UpeError):
    """A limit on time or work was reached. This says nothing about the verdict."""


def shown(value: object) -> str:
    """A user's value as it may appear in a one-line message: quoted, escaped and short."""
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    if isinstance(value, int) and value.bit_length() > 200:
        return "a very long number"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
