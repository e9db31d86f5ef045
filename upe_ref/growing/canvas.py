"""What a format does for growing: it reads a task as a site, and writes a placement into its own document."""

from dataclasses import replace
from typing import Protocol

from upe_ref.layout.site import Placement, Route, Site, Spread


class Canvas(Protocol):
    """Made from a ``Task``. The site's new edges are the task's new links, in their order."""

    site: Site
    kind: str | None
    """The format that ``write`` gives, as in ``saving.SUFFIXES``. Any other is made from the site."""

    def write(self, placement: Placement, colour: bool) -> str:
        """The source with the new parts, in the colour for new things or else in the file's style."""
        ...


def finished(site: Site, placement: Placement) -> Site:
    """The site with its old parts where the placement leaves them."""
    clusters = [
        cluster._replace(box=placement.frames.get(number, cluster.box))
        for number, cluster in enumerate(site.clusters)
    ]
    if (spread := placement.spread) is None:
        return replace(site, clusters=clusters)
    changed = placement.old_routes
    return replace(
        site,
        boxes={name: spread.box(box) for name, box in site.boxes.items()},
        routes=[
            route._replace(points=changed[number].points) if number in changed else _shifted(route, spread)
            for number, route in enumerate(site.routes)
        ],
        labels=[spread.box(label) for label in site.labels],
        clusters=clusters,
    )


def _shifted(route: Route, spread: Spread) -> Route:
    (x, y), (to_x, to_y) = route.points[0], spread(route.points[0])
    return route._replace(points=[(a + to_x - x, b + to_y - y) for a, b in route.points])
