"""The command `python -m checker INSTANCE CERT`, which runs the checker without the solver's package."""

import argparse
import sys

from checker.cli import configure, run

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m checker")
    configure(parser)
    sys.exit(run(parser.parse_args()))
