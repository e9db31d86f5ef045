"""What a run of the algorithm goes through, and how to watch it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from upe_ref.model.instance import Instance
from upe_ref.paper.choices import USUAL_CHOICES, Choices
from upe_ref.paper.faces import FaceInstance
from upe_ref.paper.outer import Branch
from upe_ref.paper.records import Shortness, is_linear
from upe_ref.paper.regions import Region, StripTree
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.transitions import Table, Transition
from upe_ref.paper.verdicts import Rejection

MissingSet = tuple[str, ...]
"""Missing vertices that are to lie in one face."""


class Settings(NamedTuple):
    repairs: Repair = REPAIRED
    choices: Choices = USUAL_CHOICES
    short: Shortness = is_linear
    """The errata's bound on gate words. The printed one is ``is_short``."""


class SetUp(NamedTuple):
    """The instance as given, and after each of Steps 1 to 3."""

    given: Instance
    straight: Instance
    induced: Instance
    prepared: Instance
    """With parallel missing edges taken once."""
    refusal: str | None
    """Why the answer is no before any face is tried."""


@dataclass(eq=False)
class Attempt:
    """One run of the dynamic program."""

    part: MissingSet
    face_number: int
    """In the prepared drawing. The outer face is 0."""
    branch: Branch | None
    face: FaceInstance
    """Before streamlining. ``tree.face`` is the face after it."""
    tree: StripTree
    tables: dict[Region, Table] = field(default_factory=dict)
    succeeded: bool = False


class RunResult(NamedTuple):
    set_up: SetUp
    extendable: bool
    matching: tuple[Attempt, ...] = ()
    """For a yes, the successful attempt of each part."""


class Observer:
    """Is told of each stage as it happens. Override what you need."""

    reads_rejections = False
    """Whether ``rejected`` is to be called, which is many times slower."""

    def set_up(self, set_up: SetUp) -> None: ...
    def begun(self, attempt: Attempt) -> None: ...
    def rejected(self, rejection: Rejection) -> None: ...
    def table(self, attempt: Attempt, step: Transition, table: Table) -> None: ...
    def ended(self, attempt: Attempt) -> None: ...
