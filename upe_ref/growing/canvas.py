"""What a format does for growing: it reads a task as a site, and writes a placement into its own document."""

from typing import Protocol

from upe_ref.layout.problem import LayoutProblem, Placement


class Canvas(Protocol):
    """Made from a ``Task``. The site's new edges are the task's new links, in their order."""

    site: LayoutProblem
    kind: str | None
    """The format that ``write`` gives, as in ``saving.SUFFIXES``. Any other is made from the site."""

    def write(self, placement: Placement, colour: bool) -> str:
        """The source with the new parts, in the colour for new things or else in the file's style."""
        ...
