"""The command-line options that say where work runs."""

import argparse
import os


def add_parallel_arguments(parser: argparse.ArgumentParser) -> None:
    """Add ``--jobs`` and ``--scheduler``. Pass ``args.jobs`` and ``args.scheduler`` to ``ordered_map``."""
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-j",
        "--jobs",
        type=_jobs,
        nargs="?",
        default=1,
        const="all",
        metavar="N",
        help="use N processes, or every core if N is 'all' or left out (default: 1)",
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


def _jobs(text: str) -> int:
    if text == "all":
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not text.isdecimal() or not 1 <= int(text) <= 1024:
        raise argparse.ArgumentTypeError(f"{text!r} is neither 'all' nor a number from 1 to 1024")
    return int(text)
