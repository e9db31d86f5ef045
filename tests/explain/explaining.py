"""Instances with known obstacles, and short ways to explain one."""

import json
import re

from tests.building import instance_data
from upe_ref import Instance
from upe_ref.engines.interface import Options
from upe_ref.explain.explanation import Explanation
from upe_ref.explain.obstacle import ObstacleSearch, checked_assumptions
from upe_ref.explain.page import page
from upe_ref.explain.runs import fill_runs
from upe_ref.model.budget import Budget

FORK = {"s": (1, 0), "a": (0, 1), "b": (1, 1), "c": (2, 1)}, "s>a s>b s>c"
DIAMOND = {"s": (2, 0), "l": (0, 2), "r": (4, 3), "t": (2, 5)}, "s>l s>r l>t r>t"
HALVED = {**DIAMOND[0], "m": (2, 2)}, DIAMOND[1] + " s>m m>t"
PAIRED = {"s": (2, 0), "a": (0, 1), "b": (4, 2), "c": (0, 3), "d": (4, 4), "t": (2, 5)}
HEXAGON = PAIRED, "s>a a>c c>t s>b b>d d>t"
WALLED = (
    {**PAIRED, "x": (-3, 2), "y": (7, 3)},
    HEXAGON[1] + " s>x x>t s>y y>t",
)


def instance(drawn, missing):
    return Instance.from_json(instance_data(*drawn, missing))


def searched(whole, engine="auto"):
    search = ObstacleSearch(whole, Options(engine), checked_assumptions, Budget)
    if not search.answer.extension:
        search.shrink()
        search.certify()
        search.confirm()
    return search


def explained(whole, engine="auto"):
    return Explanation(searched(whole, engine).answer)


def page_of(explanation, title="a title"):
    return page(explanation, fill_runs(explanation.answer, True, Budget()), title)


def runs_on(html):
    """The page's data, with the marks around names taken out."""
    data = re.search(r'<script type="application/json" id="data">(.*?)</script>', html)[1]
    return json.loads(data.replace("\\u2068", "").replace("\\u2069", ""))
