"""The settings of a traced run, from the caller's options and from another program's trace."""

from collections.abc import Collection, Iterable

from upe_ref.model.connectivity import is_connected
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.paper.algorithm import prepare
from upe_ref.paper.choices import Choices, WallChoice
from upe_ref.paper.records import Shortness, is_linear, is_short
from upe_ref.paper.repairs import REPAIR_NAMES, REPAIRED
from upe_ref.paper.stages import Settings
from upe_ref.paper.steps import straighten
from upe_ref.tracing.names import setup_scope

WORDS: dict[str, Shortness] = {"linear": is_linear, "printed": is_short}
WALLS = [wall.value for wall in WallChoice]


def settings_for(
    instance: Instance, without: Iterable[str], root: int, wall: str, ties: Iterable[str], words: str
) -> Settings:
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
    """The repairs are not a free choice, and stay ours."""
    choices = settings.choices._replace(wall=WallChoice(theirs.get("wall", settings.choices.wall.value)))
    if rising := theirs.get("ties") or theirs.get("setup", {}).get("heights"):
        names = setup_scope(prepare(instance, settings)).names
        choices = choices._replace(ties=tuple(names[vertex] for vertex in rising if vertex in names))
    return Settings(
        settings.repairs, choices, WORDS[theirs["words"]] if "words" in theirs else settings.short
    )


def _names(given: Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def _chosen(kind: str, name: str, known: Collection[str]) -> str:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no {kind} {shown(name)}; choose from {', '.join(known)}")
    return name
