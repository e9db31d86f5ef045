"""The stored instances on which a bug gives a wrong verdict."""

import json
from pathlib import Path
from typing import NamedTuple

from tests.samples import extends
from upe_ref import InputError, Instance
from upe_ref.generators.shrinking import shrink

PATH = Path(__file__).with_name("witnesses.jsonl")


class Case(NamedTuple):
    data: dict
    extendable: bool


def witnesses(name=None):
    """Those of one bug, or of all."""
    rows = [json.loads(line) for line in PATH.read_text().splitlines()]
    return [Case(row["instance"], row["verdict"] == "yes") for row in rows if name in (None, row["bug"])]


def keep(name, case, still_shows):
    """Shrink the case for as long as ``still_shows`` accepts it, and store it unless it is there already."""

    def interesting(instance):
        try:
            return extends(instance) == case.extendable and still_shows(
                case._replace(data=instance.to_json())
            )
        except InputError:  # the drawn part fell apart
            return False

    data = shrink(Instance.from_json(case.data), interesting).to_json()
    if case._replace(data=data) not in witnesses(name):
        row = {"bug": name, "verdict": "yes" if case.extendable else "no", "instance": data}
        with PATH.open("a") as file:
            print(json.dumps(row, separators=(",", ":")), file=file)
