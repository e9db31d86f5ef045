"""A checked answer in words, as a picture, and as data."""

from functools import cached_property

from upe_ref.explain.diagnosis import diagnose
from upe_ref.explain.names import Names, as_text, counted
from upe_ref.explain.obstacle import Answer
from upe_ref.explain.strip_picture import StripPicture
from upe_ref.model.drawing import Json
from upe_ref.setup.strips import Decomposition

_MOST_PATHS = 24


class Explanation:
    """The sentences here hold marked names: pass them through ``as_text`` or ``as_html``."""

    def __init__(self, answer: Answer) -> None:
        self.answer = answer
        self.verdict = "yes" if answer.extension else "no"
        self.names = Names(answer.instance)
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
        """The obstacle. Only one that is not minimal can have edges on none of its paths."""
        paths = self._diagnosis.paths if self._diagnosis else ()
        lines = [self.names.path(path) for path in paths[:_MOST_PATHS]]
        rest = len(self.answer.edges) - sum(len(path.edges) for path in paths[:_MOST_PATHS])
        return lines + [f"and {counted(rest, 'more edge')}"] * bool(paths and rest)

    @property
    def standing(self) -> list[str]:
        """How far the answer is established."""
        answer, lines = self.answer, []
        if not answer.extension and not answer.minimal:
            lines.append("Not shown to be minimal: a limit was reached, and fewer edges may fail as well.")
        elif not answer.extension and len(answer.edges) > 1:
            lines.append("The set is minimal: without any one of these edges, the others can be drawn.")
        lemmas = f", assuming the lemmas on: {', '.join(answer.assumptions)}" if answer.assumptions else ""
        return [*lines, f"Certificate checked{lemmas}."]

    @cached_property
    def sheet(self) -> StripPicture:
        shaded = [strip for shade in self._shades for strip in shade.strips]
        return StripPicture(self.answer, self.decomposition, self.names, shaded)

    def svg(self) -> str:
        return self.sheet.shaded(self._shades)

    def text(self) -> str:
        paths = [f"  {path}" for path in self.paths]
        lines = [self.verdict.upper(), self.headline, *paths, *self.reasons, *self.standing]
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
