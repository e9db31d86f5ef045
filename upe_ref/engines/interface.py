"""What every engine is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.plan import Plan

MAX_PAIRS = 4_000_000
"""The default limit on the pairs that one SAT formula compares. Each takes up to a kilobyte of clauses."""


@dataclass(frozen=True)
class Options:
    """The keywords of ``solve`` that an engine may need."""

    engine: str = "auto"
    decide_only: bool = False
    classes: bool = True
    max_pairs: int = MAX_PAIRS


class Answer(NamedTuple):
    """A verdict, with a function that works out its evidence: ``plan`` for a yes, ``refutation`` for a no."""

    engine: str
    plan: Callable[[], Plan] | None = None
    refutation: Callable[[bool], Json] | None = None
    """The argument says whether the refutation should be compact."""
    drawing: Drawing | None = None
    """The extension itself, if the yes was found as a drawing and not as a plan."""


Engine = Callable[[Instance, Options, Budget, Stats], Answer]
"""An engine charges its work to the budget, which raises LimitError when a limit is passed."""
