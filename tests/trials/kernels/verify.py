"""`make verify`: run each contract under CrossHair, then show that planted bugs are caught.

CrossHair's own exit status is 0 when it runs out of time, so its messages are read here. Anything but a
confirmation or a fruitless search is a failure, and so is a planted bug that goes unseen.
"""

import sys
import time
from unittest.mock import patch

from crosshair.core_and_libs import MessageType, analyze_function, run_checkables
from crosshair.options import AnalysisOptionSet

from checker import geometry, words
from tests.trials.kernels import contracts

OUTCOMES = {
    MessageType.CONFIRMED: "confirmed over all paths",
    MessageType.CANNOT_CONFIRM: "no counterexample within the budget",
}
SECONDS, SECONDS_IF_SHORT = 10, 90


def any_subsequence(word, other):
    letters = iter(word)
    return all(letter in letters for letter in other)


def touching_separates(line, first, second):
    return (geometry.side(line, first) < 0) != (geometry.side(line, second) < 0)


PLANTED = [
    (words, "dominates", any_subsequence, contracts.dominance_short),
    (geometry, "separates", touching_separates, contracts.separates_is_strictly_opposite),
]


def analyse(contract):
    seconds = SECONDS_IF_SHORT if contract.__name__.endswith("short") else SECONDS
    options = AnalysisOptionSet(
        report_all=True, per_condition_timeout=seconds, max_uninteresting_iterations=sys.maxsize
    )
    (message,) = run_checkables(analyze_function(contract, options))
    return message


def main():
    failed = False
    for name, contract in vars(contracts).items():
        if getattr(contract, "__module__", "") == contracts.__name__ and "post:" in (contract.__doc__ or ""):
            start, message = time.process_time(), analyse(contract)
            failed |= message.state not in OUTCOMES
            outcome = OUTCOMES.get(message.state, f"FAILED: {message.message}")
            print(f"{name:36} {outcome} ({time.process_time() - start:.0f} s)", flush=True)
    for module, name, bug, contract in PLANTED:
        with patch.object(module, name, bug):
            message = analyse(contract)
        caught = message.state == MessageType.POST_FAIL
        failed |= not caught
        print(f"planted {bug.__name__:28} {f'caught: {message.message}' if caught else 'FAILED: not caught'}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
