"""The public function ``trace``, which runs the paper's algorithm and certifies its verdict."""

import os
from collections.abc import Collection, Iterable
from dataclasses import replace

from upe_ref import __version__
from upe_ref.checking import check_own
from upe_ref.formats.files import MAX_BYTES, FilePath, parse_json, read_bytes
from upe_ref.instance import Instance
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.graphs import is_connected
from upe_ref.paper.algorithm import Settings, prepare
from upe_ref.paper.choices import Choices, WallChoice
from upe_ref.paper.repairs import REPAIR_NAMES, REPAIRED
from upe_ref.paper.s3_setup import straighten, tied_rows
from upe_ref.paper.s5_records import Shortness, is_linear, is_short
from upe_ref.solver import solve
from upe_ref.tracing.comparison import Comparison
from upe_ref.tracing.errata import ErratumSearch, Outcome
from upe_ref.tracing.explanations import effects
from upe_ref.tracing.limits import MAX_SIZE, SizeLimits
from upe_ref.tracing.names import FORMAT, setup_roles, setup_scope
from upe_ref.tracing.problems import ObservedRun, ProblemFactory, spell_problem
from upe_ref.tracing.reader import read_trace
from upe_ref.tracing.writer import problem_entry

# The search for an erratum runs the comparison again and again. More work would let it try larger tables,
# but would delay the report of a difference that no erratum explains.
_LEAST_WORK_FOR_ERRATA = 100_000
_RUNS_FOR_ERRATA = 15  # Beyond that, it gets this many times the work of the run and its comparison.


class Trace:
    """The result of ``trace``. Its attributes without an underscore are public; see docs/trace.md."""

    def __init__(
        self, observed: ObservedRun, truth: bool, theirs: Json | None, timeout: float | None
    ) -> None:
        self._observed, self._timeout = observed, timeout
        repairs = observed.factory.settings.repairs
        self.extendable: bool = observed.extendable
        """The verdict of the run, which may be wrong unless it is ``certified``."""
        self.certified: bool = repairs == REPAIRED
        self.truly_extendable: bool = truth
        self.without: list[str] = [name for name, repair in REPAIR_NAMES.items() if repair not in repairs]
        self.words: str = next(n for n, short in WORDS.items() if short is observed.factory.settings.short)
        self.refusal: str | None = observed.factory.set_up.refusal
        self.problems: list[tuple[str, bool]] = [(spell_problem(each), fits) for each, fits in observed.tried]
        self.effects: list[str] = list(effects(observed, truth))
        self.comparison: Comparison | None = None
        self.notes: list[str] = []
        if theirs is not None:
            self.comparison = Comparison(theirs, observed.factory, lambda: self.extendable)
            if self.comparison.agrees and not self.comparison.compared:
                raise InputError(
                    "their trace has nothing to compare: no verdict, set-up or strip with comparable fields"
                )
            if not self.comparison.agrees:
                self.notes = [*self._hints(theirs), *self._name_errata(self.comparison, theirs)]

    def to_json(self, *, rejected: bool = True) -> Json:
        """Return the trace in the format ``upe-trace/1``. This runs every problem again.

        Equal records may be one object, so do not edit them in place.
        """
        factory = self._observed.factory
        settings, set_up = factory.settings, factory.set_up
        limits = factory.limits = SizeLimits(factory.limits.size, self._timeout)
        bound = "our bound" if settings.short is is_linear else "the printed bound"
        warning = f"uncertified: run without the repairs {', '.join(self.without)}, and with {bound} on words"
        head = {
            "format": FORMAT,
            "x-version": __version__,  # The format allows no new field unless it starts with "x-".
            "verdict": _word(self.extendable),
            "certified": self.certified,
            **({} if self.certified else {"warning": warning}),
            "without": self.without,
            "words": self.words,
            "wall": settings.choices.wall.value,
            "ties": [vertex for row in tied_rows(set_up.induced, settings.choices.ties) for vertex in row],
            "names": setup_roles(set_up),
            "setup": set_up.prepared.to_json(),
            "refusal": self.refusal,
            "problems": [],
        }
        limits.counted(head)
        problems = []
        with limits.explaining():
            for problem in self._observed.problems():
                problems.append(problem_entry(problem, settings, limits, rejected))
                if problems[-1]["verdict"] != _word(problem.attempt.succeeded):
                    raise AssertionError("the tables of the trace contradict those of the search")
        return head | {"problems": problems}

    def _name_errata(self, comparison: Comparison, theirs: Json) -> list[str]:
        """Add the errata that explain it to the difference, and return a note on any that went untried."""
        factory = self._observed.factory
        instance, budget = factory.set_up.given, factory.limits.budget
        deadline = budget.deadline.share(0.5)  # The difference itself must still be reported.
        allowed = left = _LEAST_WORK_FOR_ERRATA + _RUNS_FOR_ERRATA * budget.spent

        def compare(settings: Settings) -> Outcome | None:
            nonlocal left
            if left <= 0 or deadline.passed():
                return None
            # One run gets half of the work, since the printed bound on words could use up any amount.
            limits = SizeLimits(factory.limits.size, deadline.left(), min(left, allowed // 2))
            settings = with_theirs(instance, settings, theirs)
            other = ProblemFactory(prepare(instance, settings), settings, limits)
            try:
                return Comparison(
                    theirs, other, lambda: ObservedRun(other, theirs).extendable, terse=True
                ).outcome
            except LimitError:
                return None
            finally:
                left -= limits.budget.spent

        search = ErratumSearch(factory.settings, compare, words_stated="words" in theirs)
        if comparison.difference and (diagnosis := search.diagnosis(comparison.outcome)):
            comparison.difference = replace(comparison.difference, **diagnosis._asdict())
        elif search.unfinished:
            untried = " or ".join(search.unfinished)
            return [f"it was too much work to test whether {untried} explains this; try --words or --without"]
        return []

    def _hints(self, theirs: Json) -> list[str]:
        """Return notes on what may explain a difference that is no fault of their program."""
        hints = []
        if theirs.get("without", set(self.without)) != set(self.without):
            flags = " ".join(f"--without {name}" for name in sorted(theirs["without"]))
            hints.append(
                f"their trace leaves out other repairs; to do as they do, give {flags or 'no --without'}"
            )
        problems = [problem for problem in theirs.get("problems", ()) if problem.get("strips")]
        for choice in ("root", "wall"):
            if choice not in theirs and any(choice not in problem for problem in problems):
                hints.append(
                    f"their trace does not state every {choice}, so ours was used; tables depend on it"
                )
        return hints

    def __repr__(self) -> str:
        return f"Trace(extendable={self.extendable}, certified={self.certified})"


def trace(
    instance: Instance,
    *,
    without: Iterable[str] = (),
    against: Json | FilePath | None = None,
    root: int = 0,
    wall: str = "left",
    ties: Iterable[str] = (),
    words: str = "linear",
    max_size: int = MAX_SIZE,
    max_bytes: int = MAX_BYTES,
    timeout: float | None = None,
) -> Trace:
    """Run the paper's algorithm, with the errata's repairs except those named in ``without``.

    Gate words have our bound of 2k - 1 letters even without any repair, unless ``words`` is "printed".
    ``against`` is another program's trace, as parsed JSON or a path; its free choices override the keywords.
    LimitError is raised beyond ``max_size`` or ``timeout``, and InputError if their trace is malformed or has
    nothing to compare.

    >>> from upe_ref.model.drawing import Drawing, Edge
    >>> from upe_ref.model.numbers import Point
    >>> points = {"s": Point(0, 0), "r": Point(2, 1), "t": Point(0, 2)}
    >>> triangle = Drawing(points, (Edge("s", "r"), Edge("r", "t"), Edge("s", "t")))
    >>> instance = Instance(triangle, ("A",), (Edge("s", "A"), Edge("A", "t")))
    >>> ours = trace(instance)
    >>> ours.problems
    [('{A} in the face of s..r left', True)]
    >>> trace(instance, against=ours.to_json()).comparison.agrees
    True
    """
    if not isinstance(instance, Instance):
        raise InputError("trace takes an Instance; make one with Instance.from_json or upe_ref.load")
    if type(max_size) is not int or max_size < 1:
        raise InputError(f"max_size is a positive integer, not {shown(max_size)}")
    settings = settings_for(instance, without, root, wall, ties, words)
    theirs = None if against is None else _read(against, instance, max_bytes)
    settings = settings if theirs is None else with_theirs(instance, settings, theirs)
    set_up, limits = prepare(instance, settings), SizeLimits(max_size, timeout)
    with limits.explaining():
        observed = ObservedRun(ProblemFactory(set_up, settings, limits), theirs or {})
    report = check_own(instance, solve(instance, timeout=timeout).certificate(compact=True))
    truth = report.verdict == "yes"
    if settings.repairs == REPAIRED and observed.extendable != truth:
        raise AssertionError(f"the paper's algorithm contradicts a certified {report.verdict}")
    with limits.explaining():
        return Trace(observed, truth, theirs, timeout)


def _read(against: Json | FilePath, instance: Instance, max_bytes: int) -> Json:
    """Read their trace from a path or from parsed JSON. An error says which of the two it was in."""
    is_path = isinstance(against, str | os.PathLike)
    content = read_bytes(against, max_bytes) if isinstance(against, str | os.PathLike) else None
    try:
        return read_trace(against if content is None else parse_json(content), instance)
    except InputError as error:
        raise InputError(f"{against if is_path else 'their trace'}: {error}") from None


def _word(extendable: bool) -> str:
    return "yes" if extendable else "no"


# Options


WORDS: dict[str, Shortness] = {"linear": is_linear, "printed": is_short}
"""The bounds on gate words, by the names that ``--words`` and a trace give them."""
WALLS = [wall.value for wall in WallChoice]


def settings_for(
    instance: Instance, without: Iterable[str], root: int, wall: str, ties: Iterable[str], words: str
) -> Settings:
    """Check the instance and the caller's options, and return the settings that they stand for."""
    edges = [edge[:2] for edge in instance.drawn.edges + instance.missing_edges]
    vertices = [*instance.drawn.vertices, *instance.missing_vertices]
    if not (instance.drawn.vertices and instance.skeleton.connected and is_connected(vertices, edges)):
        raise InputError("the paper needs the graph and its drawn part to be connected; upe solve does not")
    repairs = REPAIRED
    for name in _names(without):
        repairs &= ~REPAIR_NAMES[_chosen("repair", name, REPAIR_NAMES)]
    if type(root) is not int:
        raise InputError(f"the root is the number of a leaf, not {shown(root)}")
    ties, drawn = _names(ties), straighten(instance).drawn.vertices
    for vertex in ties:
        if not isinstance(vertex, str) or vertex not in drawn:
            raise InputError(f"{shown(vertex)} is given for a tie in height, but is no drawn vertex")
    choices = Choices(root, WallChoice(_chosen("wall", wall, WALLS)), ties)
    return Settings(repairs, choices, WORDS[_chosen("bound on words", words, WORDS)])


def with_theirs(instance: Instance, settings: Settings, theirs: Json) -> Settings:
    """Override the settings with the free choices that their trace states. The repairs are no such choice."""
    choices = settings.choices._replace(wall=WallChoice(theirs.get("wall", settings.choices.wall.value)))
    if rising := theirs.get("ties") or theirs.get("setup", {}).get("heights"):
        names = setup_scope(prepare(instance, settings)).names
        choices = choices._replace(ties=tuple(names[vertex] for vertex in rising if vertex in names))
    return Settings(
        settings.repairs, choices, WORDS[theirs["words"]] if "words" in theirs else settings.short
    )


def _names(given: Iterable[str]) -> tuple[str, ...]:
    """Accept one name in place of a list, since a string would otherwise be read letter by letter."""
    return (given,) if isinstance(given, str) else tuple(given)


def _chosen(kind: str, name: str, known: Collection[str]) -> str:
    """Return a name if it is a known one, and otherwise raise InputError with the alternatives."""
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no {kind} {shown(name)}; choose from {', '.join(known)}")
    return name
