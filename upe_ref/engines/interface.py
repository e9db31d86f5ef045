"""What every engine is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan

MAX_PAIRS = 4_000_000
"""Each pair that the SAT engine compares takes up to a kilobyte of clauses."""


@dataclass(frozen=True)
class Options:
    engine: str = "auto"
    decide_only: bool = False
    classes: bool = True
    max_pairs: int = MAX_PAIRS


class Answer(NamedTuple):
    """A verdict, with the means to work out its evidence when it is asked for."""

    engine: str
    plan: Callable[[], Plan] | None = None
    refutation: Callable[[bool], Json] | None = None
    drawing: Drawing | None = None
    """Given if the yes was found as a drawing."""


Engine = Callable[[Instance, Options, Budget, Stats], Answer]
