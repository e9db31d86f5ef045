"""The options that choose cases, which ``upe conform`` and ``upe generate corpus`` share."""

import argparse

from upe_ref.conform.tags import Selection


def add_selection_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    for flag, meaning in (
        ("--tag", "only cases with all these tags"),
        ("--skip", "no case with any of these"),
    ):
        add(flag, action="extend", type=lambda s: s.split(","), default=[], metavar="TAG,...", help=meaning)
    add("--beyond", action="store_true", help="also cases that leave the paper's problem")
    add("--max-k", type=int, metavar="K", help="at most K missing vertices and edges between drawn ones")
    add("--max-vertices", type=int, metavar="N", help="at most N vertices, drawn and missing")


def selection_of(args: argparse.Namespace) -> Selection:
    return Selection.of(args.tag, args.skip, args.beyond, args.max_k, args.max_vertices)
