"""What becomes of a failure: it is shrunk against the solver that showed it, and saved for replay."""

import json
import os
import shlex
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from upe_ref.checking import ANY_DIGITS
from upe_ref.conform.case import Fault
from upe_ref.conform.command import Command, Outcome
from upe_ref.conform.folders import write_pair
from upe_ref.conform.reference import case_of, certified
from upe_ref.conform.tags import BEYOND, ORIGINS, Selection, Tag
from upe_ref.formats.files import write_bytes, write_text
from upe_ref.generators.shrinking import shrink
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance, read_drawing
from upe_ref.render.picture import Picture
from upe_ref.solver import solve


@dataclass(frozen=True)
class Shrinker:
    """A smaller case must show the same kind of fault, and be one that the selection would have run.

    It also gains no tie and stays within the paper's problem, lest it show some other bug.
    """

    command: Command
    selection: Selection
    seconds: float

    def __call__(self, outcome: Outcome) -> Outcome:
        first, fault = outcome.case, outcome.finding.fault
        refused = (self.selection.refused | BEYOND | {Tag.TIES}) - first.tags
        selection = replace(self.selection, required=self.selection.required - ORIGINS, refused=refused)
        deadline = time.monotonic() + self.seconds
        passed: set[str] = set()

        def still_fails(instance: Instance) -> bool:
            nonlocal outcome
            if (left := deadline - time.monotonic()) <= 0:
                return False
            try:
                verdict = solve(instance, decide_only=True, timeout=left).extendable
                case = case_of(f"{first.name}-shrunk", instance, extendable=verdict)
            except (InputError, LimitError):  # H is scattered and the extra sat is absent, or the time is up
                return False
            other_verdict = fault is Fault.WRONG_VERDICT and case.extendable != first.extendable
            if other_verdict or case.text in passed or not case.chosen_by(selection):
                return False
            if (tried := self.command(case)).finding.fault is not fault:
                passed.add(case.text)
                return False
            outcome = tried
            return True

        shrink(first.parsed(), still_fails)
        return outcome


class Saved(NamedTuple):
    instance: str
    certificate: str
    picture: str
    replay: str
    drawing: str | None = None
    marked: str | None = None
    """The solver's own drawing if that is invalid, and a picture of it with the faults marked."""


def save(outcome: Outcome, command: Command, folder: Path) -> Saved:
    """The picture shows our extension for a yes, and the missing edges as hints for a no."""
    case, instance = certified(outcome.case), outcome.case.parsed()
    drawing = instance.drawn
    if case.extendable:
        drawing = read_drawing(json.loads(str(case.proof))["drawing"], "drawing", ANY_DIGITS)
    pair = write_pair(folder, case.name, case.text, case.proof)
    files = Saved(*pair, *(str(folder / (case.name + end)) for end in (".svg", ".sh")))
    replay = replay_line(command, os.path.abspath(files.instance))
    write_text(files.picture, Picture(drawing, instance).svg())
    write_text(files.replay, f"#!/bin/sh\ncd {shlex.quote(os.getcwd())} &&\n{replay}\n")
    _make_executable(files.replay)
    if outcome.drawing is None:
        return files
    theirs, marked = (str(folder / (case.name + end)) for end in (".drawing", ".drawing.svg"))
    write_bytes(theirs, outcome.drawing)
    write_text(marked, command.leeway.audit(instance, outcome.drawing).svg())
    return files._replace(drawing=theirs, marked=marked)


def replay_line(command: Command, instance: str) -> str:
    options = ["--timeout", f"{command.timeout:g}", *command.leeway.options()]
    return shlex.join(["upe", "conform", "--run", command.line, *options, instance])


def _make_executable(path: str) -> None:
    """For whoever may read it. Some file systems have no such bit, and there `sh FILE` still works."""
    with suppress(OSError):
        mode = os.stat(path).st_mode
        os.chmod(path, mode | (mode & 0o444) >> 2)
