"""A checked answer in words, as a picture, and as data."""

from functools import cached_property

from upe_ref.explain.diagnosis import diagnose
from upe_ref.explain.figure import obstacle_figure
from upe_ref.explain.names import VertexNames, as_text
from upe_ref.explain.obstacle import CheckedAnswer
from upe_ref.explain.strip_picture import StripPicture
from upe_ref.formats.writing import Written, export
from upe_ref.model.drawing import Json
from upe_ref.model.notes import counted
from upe_ref.setup.strips import Decomposition

_MOST_PATHS = 24
"""This many paths of an obstacle are listed, and the remaining edges are only counted."""


class Explanation:
    """A checked answer, as text, as SVG, as a figure and as JSON.

    The sentences in its attributes hold marked names, so pass them through ``as_text`` or ``as_html``.

    >>> from upe_ref.engines.interface import Options
    >>> from upe_ref.explain.obstacle import ObstacleSearch, checked_assumptions
    >>> from upe_ref.generators.families import twin
    >>> from upe_ref.model.budget import Budget
    >>> search = ObstacleSearch(twin(12, True), Options(), checked_assumptions, Budget)
    >>> print(Explanation(search.answer).text())
    YES
    The drawing has room for 2 missing vertices and 24 missing edges.
    Nothing that was drawn has moved.
    Certificate checked.
    """

    def __init__(self, answer: CheckedAnswer) -> None:
        self.answer = answer
        self.verdict = "yes" if answer.extension else "no"
        self.names = VertexNames(answer.instance)
        self.decomposition = Decomposition(answer.instance.skeleton)
        self._diagnosis = None if answer.extension else diagnose(answer, self.decomposition, self.names)
        self._shades = self._diagnosis.shades if self._diagnosis else ()
        self.reasons = self._diagnosis.sentences if self._diagnosis else ["Nothing that was drawn has moved."]

    @property
    def headline(self) -> str:
        whole, count = self.answer.whole, len(self.answer.edges)
        total = len(whole.missing_edges)
        if self.answer.extension:
            vertices = counted(len(whole.missing_vertices), "missing vertex", "missing vertices")
            return f"The drawing has room for {vertices} and {counted(total, 'missing edge')}."
        if count == total:
            which = "The missing edge" if count == 1 else f"The {count:,} missing edges"
            return f"{which} cannot {'be' if count == 1 else 'all be'} drawn:"
        return f"{count:,} of the {total:,} missing edges already cannot be drawn{' together' * (count > 1)}:"

    @property
    def paths(self) -> list[str]:
        """A line for each path of the obstacle. Only one that is not minimal has edges on no path."""
        paths = self._diagnosis.paths if self._diagnosis else ()
        lines = [self.names.path(path) for path in paths[:_MOST_PATHS]]
        rest = len(self.answer.edges) - sum(len(path.edges) for path in paths[:_MOST_PATHS])
        return lines + [f"and {counted(rest, 'more edge')}"] * bool(paths and rest)

    @property
    def assurances(self) -> list[str]:
        """The sentences that say what has been checked, and what has not."""
        answer, lines = self.answer, []
        if not answer.extension and not answer.minimal:
            lines.append("Not shown to be minimal: a limit was reached, and fewer edges may fail as well.")
        elif not answer.extension and len(answer.edges) > 1:
            lines.append("The set is minimal: without any one of these edges, the others can be drawn.")
        lemmas = f", assuming the lemmas on: {', '.join(answer.assumptions)}" if answer.assumptions else ""
        return [*lines, f"Certificate checked{lemmas}."]

    @cached_property
    def picture(self) -> StripPicture:
        shaded = [strip for shade in self._shades for strip in shade.strips]
        return StripPicture(self.answer, self.decomposition, self.names, shaded)

    def svg(self) -> str:
        return self.picture.shaded(self._shades)

    def figure(self, kind: str) -> Written:
        """Return the obstacle or the extension as a figure of the kind "ipe" or "tikz"."""
        if self.answer.extension:
            return export(self.answer.whole, self.answer.extension, kind)
        # Shading the whole page would say nothing.
        shades = [shade for shade in self._shades if 0 < len(shade.strips) < len(self.decomposition.strips)]
        return obstacle_figure(self.answer, shades, kind)

    def text(self) -> str:
        paths = [f"  {path}" for path in self.paths]
        lines = [self.verdict.upper(), self.headline, *paths, *self.reasons, *self.assurances]
        return "\n".join(map(as_text, lines))

    def to_json(self) -> Json:
        answer, obstacle = self.answer, None
        if self._diagnosis:
            obstacle = {
                "edges": [
                    {"index": index, **edge.to_json()}
                    for index, edge in zip(answer.edges, answer.instance.missing_edges, strict=True)
                ],
                "minimal": answer.minimal,
                "cause": self._diagnosis.cause.value,
                "reasons": [as_text(reason) for reason in self.reasons],
            }
        return {
            "verdict": self.verdict,
            "engine": answer.engine,
            "k": answer.whole.k,
            "checked": True,
            "assumptions": list(answer.assumptions),
            "obstacle": obstacle,
            "notes": list(answer.whole.notes),
        }
