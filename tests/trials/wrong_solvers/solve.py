"""A wrong solver as a command: it prints yes or no, or crashes as the bug would have it.

python -m tests.trials.wrong_solvers.solve BUG INSTANCE [-o CERTIFICATE]
"""

import argparse
import json
from pathlib import Path

from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import WrongSolver


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("bug", choices=BUGS, metavar="BUG", help="\n".join(BUGS))
    parser.add_argument("instance", type=Path)
    parser.add_argument("-o", dest="certificate", type=Path)
    args = parser.parse_args(arguments)
    solver, data = WrongSolver(args.bug), json.loads(args.instance.read_bytes(), parse_float=str)
    print("yes" if solver.extendable(data) else "no")
    if args.certificate:
        args.certificate.write_text(json.dumps(solver.certificate(data)))


if __name__ == "__main__":
    main()
