"""The errors that the package raises on purpose. More specific ones are defined where they are raised."""


class UpeError(Exception):
    """The base class of every error that this package raises on purpose."""


class InputError(UpeError):
    """A file, an instance or an option cannot be used. The message names the cause."""


class LimitError(UpeError):
    """A limit on time or work was reached. This says nothing about the verdict."""


def shown(value: object) -> str:
    """Format a user's value for a one-line message: quoted, escaped and short.

    >>> shown("a b"), shown([1, 2, 3])
    ("'a b'", 'a list of 3')
    """
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    if isinstance(value, int) and value.bit_length() > 200:
        return "a very long number"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
