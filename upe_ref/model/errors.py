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


class blaming:
    """A context that puts a place, such as a file or an item in it, before the message of any InputError.

    The words are turned into text only if there is an error, so a reader can afford one for each item.

    >>> with blaming("line", 3):
    ...     raise InputError("it has no name")
    Traceback (most recent call last):
    upe_ref.model.errors.InputError: line 3: it has no name
    """

    def __init__(self, *words: object) -> None:
        self._words = words

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise InputError(f"{' '.join(map(str, self._words))}: {error}") from None
