"""The search for a counterexample, the shrinking of one, and the checkpoint from which a search resumes.

Cases are numbered. Case i of a random search depends only on the source, the seed and i. Workers examine
batches of cases, and their tallies are added up in the order of the cases. So the result does not depend on
how the work is spread, and a checkpoint needs only the number of the next case and the tally so far.
"""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from itertools import count, islice, repeat
from random import Random
from typing import NamedTuple

from upe_ref import __version__
from upe_ref.formats.files import parse_json, read_bytes, write_json
from upe_ref.generators.exhaustive import Bounds, all_instances
from upe_ref.generators.shrinking import shrink
from upe_ref.instance import Instance
from upe_ref.lemmas.case import Case
from upe_ref.lemmas.lookup import Subject, blaming_user_file
from upe_ref.lemmas.own_cases import OwnCases
from upe_ref.lemmas.sources import EDITION, SOURCES, source_of
from upe_ref.lemmas.statement import Skipped, Tally, examine
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.parallel import ordered_map

# A larger batch costs fewer messages to workers, but loses more work at an interruption.
_RANDOM_BATCH = 4
_LISTED_BATCH = 100  # The cases of an exhaustive search are tiny.
_OWN_BATCH = 1  # The user's own cases may be large.

_MOST_SHRINKING_TRIALS = 3000
"""Shrinking tests at most this many instances. More could give a simpler counterexample, but later."""


@dataclass(frozen=True)
class CaseSupply:
    """The numbered cases of a search.

    They are the user's ``own`` cases, or else all instances within the bounds ``exhaustive``, or else random
    instances of the source.
    """

    source: str
    seed: int = 0
    exhaustive: Bounds | None = None
    own: OwnCases | None = None
    choices: int | None = None
    """The number of the free choices for all cases. With None, each case uses its own number."""
    edition: int = EDITION
    """The edition of the sources. The first is kept for its checkpoints, and does not vary the choices."""

    def listed(self) -> Iterator[Instance] | None:
        """Return the instances of a finite supply, or None for random cases, which have no end."""
        if self.own:
            return (case.instance for case in self.own.cases)
        return all_instances(self.exhaustive) if self.exhaustive else None

    def instance(self, number: int) -> Instance:
        """Return the instance with a number."""
        if self.own:
            return self.own.cases[number].instance
        if listed := self.listed():
            return next(islice(listed, number, None))
        return source_of(self.source, self.edition)(Random(f"{self.seed}:{number}"))

    def case(self, number: int, instance: Instance | None = None) -> Case:
        """Return the case with a number. Passing its instance saves making that again."""
        varied = 0 if self.edition == 1 else number
        return Case(instance or self.instance(number), varied if self.choices is None else self.choices)

    def to_json(self) -> Json:
        """Return the fields that a checkpoint stores. Own cases are known by their hash, under "path"."""
        fields = {key: value for key, value in asdict(replace(self, own=None)).items() if key != "own"}
        return fields | {"path": self.own.digest if self.own else None}


class Progress(NamedTuple):
    """How far a search has come."""

    done: int
    """The number of cases that have been examined."""
    tallies: tuple[Tally, ...]
    """The tally of each subject."""


class _Batch(NamedTuple):
    """The work that is sent to a worker at one time."""

    subjects: list[Subject | None]
    """The subjects of the search, with None in place of those that are already refuted."""
    cases: CaseSupply
    """The supply, without the user's own cases, since a worker needs only those of its batch."""
    numbered: list[tuple[int, Instance | None]]
    """The number and the instance of each case. A random instance is None, and the worker makes it."""
    origins: dict[int, str]
    """The file or the line of each case that is the user's own, under the case's number."""


@contextmanager
def searching(
    subjects: list[Subject],
    cases: CaseSupply,
    start: Progress,
    stop: int | None,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Iterator[Iterator[Progress]]:
    """Give an iterator over the progress after each case, up to case ``stop`` or until all is refuted.

    This is a context manager so that the workers are stopped however the caller leaves its loop.
    """
    progress = start

    def still_open() -> list[Subject | None]:
        pairs = zip(subjects, progress.tallies, strict=True)
        return [subject if tally.failed_case is None else None for subject, tally in pairs]

    def batches() -> Iterator[_Batch]:
        listed = cases.listed()
        rest = islice(enumerate(listed or repeat(None)), start.done, stop)
        size = _OWN_BATCH if cases.own else _LISTED_BATCH if listed else _RANDOM_BATCH
        while any(still_open()) and (batch := list(islice(rest, size))):
            origins = {number: cases.own.cases[number].origin for number, _ in batch} if cases.own else {}
            yield _Batch(still_open(), replace(cases, own=None), batch, origins)

    def added(results: Iterator[list[list[Tally]]]) -> Iterator[Progress]:
        nonlocal progress
        for tallies in (tallies for batch in results for tallies in batch):
            progress = Progress(progress.done + 1, tuple(map(Tally.plus, progress.tallies, tallies)))
            yield progress
            if not any(still_open()):
                return

    with ordered_map(_examine_batch, batches(), jobs=jobs, scheduler=scheduler) as results:
        yield added(results)


def _examine_batch(batch: _Batch) -> list[list[Tally]]:
    """Return, for each case of the batch, the tally of each subject. This runs in a worker."""
    subjects, results = list(batch.subjects), []
    for number, instance in batch.numbered:
        if any(subjects):
            case, tallies = batch.cases.case(number, instance), [Tally()] * len(subjects)
            for place, subject in enumerate(subjects):
                if subject:
                    origin = batch.origins.get(number)
                    with blaming_user_file(subject.path, f"on {origin or f'case {number}'}"):
                        tallies[place], failure = examine(subject.statement, case, number)
                    if failure:
                        subjects[place] = None
                    elif (origin or subject.path or subject.given) and not tallies[place].held:
                        tallies[place] = _as_skipped(tallies[place], case, number)
            results.append(tallies)
    return results


def _as_skipped(tally: Tally, case: Case, number: int) -> Tally:
    """Add the reason to the tally of a case that neither held nor failed."""
    reason = "too large for the work that one case is allowed" if tally.too_large else case.why_untested()
    return replace(tally, skipped={reason: Skipped(1, (number,))})


def simpler_counterexamples(subject: Subject, case: Case, found: Callable[[Case], None]) -> None:
    """Call ``found`` with ever simpler counterexamples, until no single edit gives one or the trials run out.

    The usual free choices are taken as soon as they refute the statement too.
    """
    trials, choices = count(), case.choices

    def refutes(instance: Instance) -> bool:
        nonlocal choices
        for tried in dict.fromkeys((0, choices)) if next(trials) < _MOST_SHRINKING_TRIALS else ():
            with blaming_user_file(subject.path, "while shrinking"):
                if examine(subject.statement, simpler := Case(instance, tried))[1]:
                    choices = tried
                    found(simpler)
                    return True
        return False

    refutes(case.instance)
    shrink(case.instance, refutes)


_FIRST_FORMAT, _FORMAT = "upe-lemma-search/1", "upe-lemma-search/2"


# Checkpoints


class Earlier(NamedTuple):
    """The tally of one revision of a check, from where the revision before it ended up to case ``done``."""

    revision: int
    done: int
    tally: Tally

    def to_json(self) -> Json:
        return self._asdict() | {"tally": self.tally.to_json()}

    @staticmethod
    def from_json(data: Json) -> "Earlier":
        earlier = Earlier(int(data["revision"]), int(data["done"]), Tally.from_json(data["tally"]))
        if earlier.done < 0 or not 0 <= (earlier.tally.failed_case or 0) <= earlier.done:
            raise ValueError
        return earlier


class Checkpoint:
    """The file from which a search resumes. With no path, nothing is read or written.

    A search goes on with the cases that it began with, so the edition comes from the file, and so does the
    source unless ``source_given``. If the check has been revised since, the old tally is kept beside the new
    one, and is never added to it. A file from a different search is refused.
    """

    def __init__(self, path: str | None, subject: Subject, cases: CaseSupply, *, source_given: bool) -> None:
        self._path, self._subject = path, subject
        self.cases, self.start = cases, Progress(0, (Tally(),))
        self.earlier: list[Earlier] = []
        if path is not None and os.path.exists(path):
            self._read(path, source_given)

    def write(self, progress: Progress) -> None:
        if self._path is not None:
            latest = Earlier(self._subject.statement.revision, progress.done, progress.tallies[0]).to_json()
            earlier = [part.to_json() for part in self.earlier]
            head = {"format": _FORMAT, "version": __version__, "search": self._search}
            write_json(self._path, {**head, **latest, "earlier": earlier})

    @property
    def _search(self) -> Json:
        """The fields that identify the search. A user's file is identified by its hash."""
        digest = hashlib.sha256(self._subject.text.encode()).hexdigest() if self._subject.path else None
        return {"statement": self._subject.statement.name, "file": digest, **self.cases.to_json()}

    def _read(self, path: str, source_given: bool) -> None:
        content = read_bytes(path)
        try:
            data = _upgraded(parse_json(content))
            search = data["search"]
            *self.earlier, latest = map(Earlier.from_json, [*data["earlier"], data])
            if search["source"] not in SOURCES or search["edition"] not in range(1, EDITION + 1):
                raise ValueError
            source = self.cases.source if source_given else search["source"]
            self.cases = replace(self.cases, source=source, edition=search["edition"])
            changed = [key for key, value in self._search.items() if search[key] != value]
            if self.cases.own and not changed:
                _check_numbers([*self.earlier, latest], len(self.cases.own.cases))
        except (InputError, KeyError, TypeError, ValueError, AttributeError):
            raise InputError(f"{path} is not the checkpoint of a search") from None
        if "path" in changed:
            raise InputError(
                f"{path} belongs to a search on other instances, or on the same in another order"
            )
        if changed:
            raise InputError(f"{path} belongs to a search with another {' and '.join(changed)}")
        if latest.revision == self._subject.statement.revision:
            self.start = Progress(latest.done, (latest.tally,))
        else:
            failed = latest.tally.failed_case  # The revised check must see this case for itself.
            self.earlier.append(latest if failed is None else latest._replace(done=failed))
            self.start = Progress(self.earlier[-1].done, (Tally(),))


def _check_numbers(parts: list[Earlier], available: int) -> None:
    """Raise ValueError if a checkpoint speaks of a case that is not among the user's own."""
    for _, done, tally in parts:
        numbers = [tally.failed_case or 0, *(n for each in tally.skipped.values() for n in each.first)]
        if done > available or not all(0 <= number < available for number in numbers):
            raise ValueError


def _upgraded(data: Json) -> Json:
    """Convert a checkpoint in the first format to the current one. Any other format raises ValueError."""
    if data["format"] == _FIRST_FORMAT:
        return data | {
            "search": data["search"] | {"edition": 1, "choices": None},
            "revision": 1,
            "earlier": [],
        }
    if data["format"] != _FORMAT:
        raise ValueError
    return data
