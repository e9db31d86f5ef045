"""``trace``: run the paper's algorithm, certify its verdict, and stand ready to write the run."""

import os
from collections.abc import Iterable

from upe_ref.checking import check_without_limits
from upe_ref.formats.files import MAX_BYTES, FilePath, parse_json, read_bytes
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.paper.algorithm import prepare
from upe_ref.paper.repairs import REPAIR_NAMES, REPAIRED
from upe_ref.paper.steps import tied_rows
from upe_ref.solver import solve
from upe_ref.tracing.comparing import Comparison
from upe_ref.tracing.effects import effects
from upe_ref.tracing.limits import MAX_SIZE, TraceBudget
from upe_ref.tracing.locating import Locator
from upe_ref.tracing.names import setup_roles
from upe_ref.tracing.options import WORDS, settings_for, with_theirs
from upe_ref.tracing.reading import read_trace
from upe_ref.tracing.search import ObservedRun
from upe_ref.tracing.wording import spell_problem
from upe_ref.tracing.writing import FORMAT, problem_entry


class Trace:
    """What ``trace`` found. Its attributes without an underscore are public."""

    def __init__(self, search: ObservedRun, truth: bool, theirs: Json | None, timeout: float | None) -> None:
        self._search, self._timeout = search, timeout
        repairs = search.locator.settings.repairs
        self.extendable: bool = search.extendable
        """The verdict of the run, which may be wrong unless it is ``certified``."""
        self.certified: bool = repairs == REPAIRED
        self.truly_extendable: bool = truth
        self.without: list[str] = [name for name, repair in REPAIR_NAMES.items() if repair not in repairs]
        self.refusal: str | None = search.locator.set_up.refusal
        self.problems: list[tuple[str, bool]] = [(spell_problem(each), fits) for each, fits in search.tried]
        self.effects: list[str] = list(effects(search, truth))
        self.comparison = (
            None if theirs is None else Comparison(theirs, search.locator, _word(self.extendable))
        )
        self.notes: list[str] = (
            self._hints(theirs) if theirs and self.comparison and self.comparison.difference else []
        )

    def to_json(self, *, rejected: bool = True) -> Json:
        """In the format ``upe-trace/1``. Equal records may be one object, so do not edit them in place."""
        locator = self._search.locator
        settings, set_up = locator.settings, locator.set_up
        allowance = locator.allowance = TraceBudget(locator.allowance.size, self._timeout)
        warning = f"uncertified: run as printed, without the repairs {', '.join(self.without)}"
        head = {
            "format": FORMAT,
            "verdict": _word(self.extendable),
            "certified": self.certified,
            **({} if self.certified else {"warning": warning}),
            "without": self.without,
            "words": next(name for name, short in WORDS.items() if short is settings.short),
            "wall": settings.choices.wall.value,
            "ties": [vertex for row in tied_rows(set_up.induced, settings.choices.ties) for vertex in row],
            "names": setup_roles(set_up),
            "setup": set_up.prepared.to_json(),
            "refusal": self.refusal,
            "problems": [],
        }
        allowance.counted(head)
        problems = []
        for problem in self._search.problems():
            problems.append(problem_entry(problem, settings, allowance, rejected))
            if problems[-1]["verdict"] != _word(problem.attempt.succeeded):
                raise AssertionError("the tables of the trace contradict those of the search")
        return head | {"problems": problems}

    def _hints(self, theirs: Json) -> list[str]:
        """What may explain a difference that is no fault of theirs."""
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

    ``against`` is another program's trace, as parsed JSON or a path; its free choices override the keywords.
    LimitError is raised beyond ``max_size`` or ``timeout``, and InputError if their trace is malformed or has
    nothing to compare.
    """
    if not isinstance(instance, Instance):
        raise InputError("trace takes an Instance; make one with Instance.from_json or upe_ref.load")
    if type(max_size) is not int or max_size < 1:
        raise InputError(f"max_size is a positive integer, not {shown(max_size)}")
    settings = settings_for(instance, without, root, wall, ties, words)
    theirs = None if against is None else _read(against, instance, max_bytes)
    settings = settings if theirs is None else with_theirs(instance, settings, theirs)
    search = ObservedRun(
        Locator(prepare(instance, settings), settings, TraceBudget(max_size, timeout)), theirs or {}
    )
    result = solve(instance, timeout=timeout)
    if not (report := check_without_limits(instance, result.certificate(compact=True))).valid:
        raise AssertionError(f"the checker rejected our own certificate: {report.reason}")
    truth = report.verdict == "yes"
    if settings.repairs == REPAIRED and search.extendable != truth:
        raise AssertionError(f"the paper's algorithm contradicts a certified {report.verdict}")
    return Trace(search, truth, theirs, timeout)


def _read(against: Json | FilePath, instance: Instance, max_bytes: int) -> Json:
    is_path = isinstance(against, str | os.PathLike)
    content = read_bytes(against, max_bytes) if isinstance(against, str | os.PathLike) else None
    try:
        return read_trace(against if content is None else parse_json(content), instance)
    except InputError as error:
        raise InputError(f"{against if is_path else 'their trace'}: {error}") from None


def _word(extendable: bool) -> str:
    return "yes" if extendable else "no"
