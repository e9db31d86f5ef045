"""Our own answers. No solver is blamed for a verdict until the checker has accepted our certificate."""

import json
from dataclasses import replace

from upe_ref.checking import check_without_limits
from upe_ref.conform.case import Case
from upe_ref.conform.features import features
from upe_ref.conform.tags import Tag
from upe_ref.model.instance import Instance
from upe_ref.solver import solve


def decide(instance: Instance) -> bool:
    return solve(instance, decide_only=True).extendable


def as_text(instance: Instance) -> str:
    return json.dumps(instance.to_json()) + "\n"


def case_of(name: str, instance: Instance, *origins: Tag, extendable: bool | None = None) -> Case:
    """``extendable`` is the verdict if it is known by construction."""
    verdict = decide(instance) if extendable is None else extendable
    return Case(name, verdict, features(instance).union(origins), as_text(instance))


def proof_of(instance: Instance, verdict: str | None = None) -> str:
    """A checked certificate, as text, fit for a picture.

    If there is none for the verdict expected, the fault is ours.
    """
    certificate = solve(instance).certificate(compact=True, polish=True)
    report = check_without_limits(instance, certificate)
    if not report.valid or verdict not in (None, report.verdict):
        raise AssertionError(f"our own verdict is not certified ({report.reason}) for {as_text(instance)}")
    return json.dumps(certificate, separators=(",", ":")) + "\n"


def certified(case: Case) -> Case:
    return case if case.proof else replace(case, proof=proof_of(case.parsed(), case.verdict))
