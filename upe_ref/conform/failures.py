"""Shrinking a case that a solver fails, and saving it so that the failure can be replayed."""

import json
import os
import shlex
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from upe_ref.checking import ANY_DIGITS
from upe_ref.conform.case import SolverFault
from upe_ref.conform.command import CaseResult, SolverCommand
from upe_ref.conform.folders import write_pair
from upe_ref.conform.reference import case_of, certified
from upe_ref.conform.tags import BEYOND, ORIGINS, Selection, Tag
from upe_ref.formats.files import write_bytes, write_text
from upe_ref.generators.shrinking import shrink
from upe_ref.instance import Instance, read_drawing
from upe_ref.model.budget import Deadline
from upe_ref.model.errors import InputError, LimitError
from upe_ref.render.picture import Picture
from upe_ref.solver import solve


@dataclass(frozen=True)
class Shrinker:
    """Calling this with a failure returns the smallest like failure that is found within ``seconds``.

    A smaller case must show the same kind of fault, and be one that the selection would have run. It also
    gains no tie in height and does not newly leave the paper's problem, since it might then show another bug.
    """

    command: SolverCommand
    selection: Selection
    seconds: float

    def __call__(self, result: CaseResult) -> CaseResult:
        first, fault = result.case, result.judgement.fault
        refused = (self.selection.refused | BEYOND | {Tag.TIES}) - first.tags
        selection = replace(self.selection, required=self.selection.required - ORIGINS, refused=refused)
        deadline = Deadline.after(self.seconds)
        passed: set[str] = set()  # The instances that did not show the fault need not be run again.

        def still_fails(instance: Instance) -> bool:
            nonlocal result
            if (left := deadline.left() or 0) <= 0:
                return False
            try:
                verdict = solve(instance, decide_only=True, timeout=left).extendable
                case = case_of(f"{first.name}-shrunk", instance, extendable=verdict)
            except (InputError, LimitError):
                # Either H is disconnected and the extra sat is not installed, or the time is up.
                return False
            other_verdict = fault is SolverFault.WRONG_VERDICT and case.extendable != first.extendable
            if other_verdict or case.text in passed or not case.chosen_by(selection):
                return False
            if (tried := self.command(case)).judgement.fault is not fault:
                passed.add(case.text)
                return False
            result = tried
            return True

        shrink(first.parsed(), still_fails)
        return result


class SavedFiles(NamedTuple):
    """The paths of the files that were saved for one failure."""

    instance: str
    certificate: str
    picture: str
    replay: str
    drawing: str | None = None
    """The solver's own drawing, if that is invalid."""
    marked: str | None = None
    """A picture of that drawing, with its faults marked."""


def save(result: CaseResult, command: SolverCommand, folder: Path) -> SavedFiles:
    """Write a failing case with our certificate, a picture, and a script that runs the solver on it again.

    The picture shows our extension for a yes, and the missing edges as dashed hints for a no.
    """
    case, instance = certified(result.case), result.case.parsed()
    drawing = instance.drawn
    if case.extendable:
        drawing = read_drawing(json.loads(str(case.proof))["drawing"], "drawing", ANY_DIGITS)
    pair = write_pair(folder, case.name, case.text, case.proof)
    files = SavedFiles(*pair, *(str(folder / (case.name + end)) for end in (".svg", ".sh")))
    replay = replay_line(command, os.path.abspath(files.instance))
    write_text(files.picture, Picture(drawing, instance).svg())
    write_text(files.replay, f"#!/bin/sh\ncd {shlex.quote(os.getcwd())} &&\n{replay}\n")
    _make_executable(files.replay)
    if result.drawing is None:
        return files
    theirs, marked = (str(folder / (case.name + end)) for end in (".drawing", ".drawing.svg"))
    write_bytes(theirs, result.drawing)
    write_text(marked, command.tolerance.audit(instance, result.drawing).svg())
    return files._replace(drawing=theirs, marked=marked)


def replay_line(command: SolverCommand, instance: str) -> str:
    """Return the shell command that runs the solver on one file, with the same options."""
    options = ["--timeout", f"{command.timeout:g}", *command.tolerance.options()]
    return shlex.join(["upe", "conform", "--run", command.line, *options, instance])


def _make_executable(path: str) -> None:
    """Let those who may read the file run it. Where that fails, ``sh FILE`` still works."""
    with suppress(OSError):
        mode = os.stat(path).st_mode
        os.chmod(path, mode | (mode & 0o444) >> 2)
