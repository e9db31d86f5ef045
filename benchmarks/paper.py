"""The paper's own engine on the corpus: how many cases it decides within a limit on CPU time, by k.

Every yes is drawn and checked, outside the time. The exit status is 1 if an answer is wrong, if a case with k
up to 2 is not decided, or if fewer than 80% of those with k = 3 are.
"""

import argparse
import sys
from collections import defaultdict
from statistics import median
from time import process_time

from upe_ref.conform import corpus
from upe_ref.conform.case import Case
from upe_ref.engines.interface import Options
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import CERTIFICATE_FORMAT
from upe_ref.model.errors import LimitError
from upe_ref.solver import solve_within
from upe_ref.witness import realize

PERCENT_DECIDED = {0: 100, 1: 100, 2: 100, 3: 80}
"""For each k, this percentage of the cases must be decided."""
LARGEST_ROW = 6
"""The last row of the table has all cases with this k or more."""


class CpuBudget(Budget):
    """A budget of CPU time, which a busy machine does not shorten. It reads the clock only now and then."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._cpu_end = process_time() + seconds

    def spend(self, work: int = 1) -> None:
        self.spent += work
        if self.spent % 64 == 0 and process_time() > self._cpu_end:
            raise LimitError("no verdict in time")


def seconds_for(case: Case, limit: float) -> float | None:
    """Return the CPU time for the verdict, or None if there is none within the limit."""
    instance, start = case.parsed(), process_time()
    try:
        result = solve_within(instance, Options("paper"), CpuBudget(limit), Stats())
    except LimitError:
        return None
    seconds = process_time() - start
    if result.plan is None:
        case.verify(False)
    else:
        drawing = realize(instance, result.plan).to_json()
        case.verify({"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": drawing})
    return seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=60, metavar="S", help="for k up to 3")
    parser.add_argument("--short-limit", type=float, default=1, metavar="S", help="for greater k")
    parser.add_argument("-k", type=int, nargs="+", default=range(LARGEST_ROW + 1), help="only these rows")
    args = parser.parse_args()
    rows: dict[int, list[Case]] = defaultdict(list)
    for case in corpus(beyond=True):
        rows[min(case.parsed().k, LARGEST_ROW)].append(case)
    print("| k | Limit | Cases | Decided | Median | Slowest | Refused: H scattered |\n" + "|---" * 7 + "|")
    met, undecided = True, []
    for k in args.k:
        limit = args.limit if k in PERCENT_DECIDED else args.short_limit
        cases = [c for c in rows[k] if (own := c.parsed().skeleton).connected or not own.points]
        times = {case.name: seconds_for(case, limit) for case in cases}
        done = [seconds for seconds in times.values() if seconds is not None]
        undecided += [name for name in times if times[name] is None]
        spread = f"{median(done):.2f} s | {max(done):.1f} s" if done else " | "
        label = f"{k} or more" if k == LARGEST_ROW else k
        refused = len(rows[k]) - len(cases)
        print(f"| {label} | {limit:g} s | {len(cases)} | {len(done)} | {spread} | {refused} |", flush=True)
        met = met and 100 * len(done) >= PERCENT_DECIDED.get(k, 0) * len(cases)
    print("undecided:", ", ".join(undecided) or "none")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
