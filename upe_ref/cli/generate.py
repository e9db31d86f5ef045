"""``upe generate``: write seeded instances, members of the scalable families, or the corpus."""

import argparse
from collections.abc import Iterator
from math import isqrt
from pathlib import Path
from random import Random

from upe_ref.cli.options import SUCCESS, add_selection_arguments, file_of, positive, selection_of
from upe_ref.cli.progress import progress
from upe_ref.conform.case import VERDICTS
from upe_ref.conform.corpus_files import select_cases
from upe_ref.conform.folders import write_pair
from upe_ref.conform.reference import certificate_text, decide, instance_text, planted_certificate_text
from upe_ref.formats.files import FilesInUse, write_text
from upe_ref.generators.border import border
from upe_ref.generators.families import FAMILIES, FIGURES
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    random_drawing,
    random_instance,
)
from upe_ref.generators.winding import AIMS, winding
from upe_ref.instance import Instance
from upe_ref.model.errors import InputError, LimitError

_SCALABLE = FAMILIES | FIGURES
_TRIES = 200
"""This many drawings are tried for a random or border instance with the wanted verdict."""
_MOST_VERTICES = 500
"""Random drawings take more than quadratic time, so larger sizes are refused."""
_SWITCHES = {
    "--distinct-heights": "no two vertices or bends share a height",
    "--bends": "some drawn edges bend",
    "--framed": "put the drawing in an inner face, with four more vertices",
    "--scattered": "H may be disconnected",
    "--awkward": "use coordinates that floats cannot hold",
}


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
    for name, summary in (
        ("random", "a random drawing with a random missing part, which may be an easy no"),
        ("border", "one missing edge from the other verdict, and never an easy no"),
    ):
        _add_random_arguments(_add_kind(kinds.add_parser(name, help=summary, description=summary)))
    summary = "a yes whose 5 to 12 missing vertices wind round H, aimed at one rule of the checker"
    _add_winding_arguments(_add_kind(kinds.add_parser("winding", help=summary, description=summary)))
    summary = "the cases of the conformance corpus"
    add_selection_arguments(_add_kind(kinds.add_parser("corpus", help=summary, description=summary)))
    for name, family in _SCALABLE.items():
        text = family.__doc__ or ""
        kind = _add_kind(kinds.add_parser(name, help=text.partition("\n")[0], description=text))
        kind.add_argument(
            "-n", type=positive, default=12, help="the size, even and at least 12 (default: 12)"
        )
        kind.add_argument("--verdict", choices=list(VERDICTS), default="yes", help="default: yes")


def _add_kind(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    """Add the options for output, which every kind of instance has, and return the parser."""
    parser.epilog = "Without -o or --folder, each instance is a line on stdout."
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-o",
        "--output",
        type=file_of(".json"),
        metavar="FILE",
        help="write one instance, gzipped if FILE ends in .gz",
    )
    where.add_argument("--folder", metavar="DIR", help="write NAME.json for each instance")
    parser.add_argument("--certificates", action="store_true", help="with --folder: also NAME.cert.json")
    return parser


def _add_seed_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--count", type=positive, default=1, metavar="N", help="use N seeds, from --seed upward (default: 1)")


def _add_winding_arguments(parser: argparse.ArgumentParser) -> None:
    _add_seed_arguments(parser)
    add = parser.add_argument
    add("-n", type=int, help="drawn vertices, from 7 to 40 (default: up to 12, by the seed)")
    add("--missing", type=int, metavar="M", help="missing vertices, from 5 to 12 (default: by the seed)")
    add("--aim", choices=list(AIMS), metavar="RULE", help=f"{', '.join(AIMS)} (default: by the seed)")
    for flag in ("--distinct-heights", "--bends", "--awkward"):
        add(flag, action="store_true", help=_SWITCHES[flag])


def _add_random_arguments(parser: argparse.ArgumentParser) -> None:
    _add_seed_arguments(parser)
    add = parser.add_argument
    add("-n", type=int, default=8, help=f"drawn vertices, up to {_MOST_VERTICES} (default: 8)")
    add("-k", type=int, default=3, help="missing vertices, and missing edges between drawn ones (default: 3)")
    add("--verdict", choices=list(VERDICTS), help="default: either")
    add(
        "--shape",
        choices=[shape.value for shape in DrawingShape],
        default="graph",
        help="of H (default: graph)",
    )
    for flag, meaning in _SWITCHES.items():
        add(flag, action="store_true", help=meaning)


def run(args: argparse.Namespace) -> int:
    if args.certificates and not args.folder:
        raise InputError("--certificates needs --folder")
    if args.output and (args.kind == "corpus" or getattr(args, "count", 1) > 1):
        raise InputError("-o writes one instance; use --folder for several")
    in_use, written = FilesInUse(), 0
    in_use.claim(args.output)
    with progress(lambda: f"{written} written"):
        for name, text, certificate in _generated(args):
            if args.folder:
                write_pair(Path(args.folder), name, text, certificate, in_use)
            elif args.output:
                write_text(args.output, text)
            else:
                print(text, end="")
            written += 1
    return SUCCESS


def _generated(args: argparse.Namespace) -> Iterator[tuple[str, str, str | None]]:
    """Yield the name, the text and, if it is wanted, the certificate of each instance."""
    if args.kind == "corpus":
        for case in select_cases(selection_of(args)):
            yield case.name, case.text, case.proof if args.certificates else None
        return
    if args.kind == "winding":
        yield from (_winding_instance(args, seed) for seed in range(args.seed, args.seed + args.count))
        return
    for name, instance in _instances(args):
        yield name, instance_text(instance), certificate_text(instance) if args.certificates else None


def _winding_instance(args: argparse.Namespace, seed: int) -> tuple[str, str, str | None]:
    planted = winding(
        seed,
        aim=args.aim,
        missing=args.missing,
        drawn=args.n,
        ties=False if args.distinct_heights else None,
        bends=args.bends,
        awkward=args.awkward,
    )
    certificate = planted_certificate_text(planted) if args.certificates else None
    return f"winding-{seed}-{planted.aim}", instance_text(planted.instance), certificate


def _instances(args: argparse.Namespace) -> Iterator[tuple[str, Instance]]:
    """Yield the name and the instance for a family, or for each seed of the kinds random and border."""
    if args.kind in _SCALABLE:
        yield f"{args.kind}-{args.n}-{args.verdict}", _SCALABLE[args.kind](args.n, VERDICTS[args.verdict])
        return
    if not (0 <= args.n <= _MOST_VERTICES and 0 <= args.k <= _MOST_VERTICES):
        raise InputError(f"-n and -k go from 0 to {_MOST_VERTICES}; for large instances use a family")
    for seed in range(args.seed, args.seed + args.count):
        yield f"{args.kind}-{seed}", _random_or_border(args, Random(f"generate {seed}"))


def _random_or_border(args: argparse.Namespace, rng: Random) -> Instance:
    options = DrawingOptions(
        vertices=args.n,
        grid=max(5, 2 * isqrt(args.n)),
        shape=DrawingShape(args.shape),
        ties=not args.distinct_heights,
        bends=args.bends,
        framed=args.framed,
        scattered=args.scattered,
        awkward=args.awkward,
    )
    for _ in range(_TRIES):
        drawing = random_drawing(rng, options)
        if args.kind == "random":
            instance = random_instance(rng, drawing, MissingOptions(args.k))
            if args.verdict is None or decide(instance) == VERDICTS[args.verdict]:
                return instance
        elif (pair := border(rng, drawing, args.k, decide)).no:
            return pair.yes if VERDICTS[args.verdict or rng.choice(list(VERDICTS))] else pair.no
    raise LimitError(f"found no such instance in {_TRIES} tries; change -n, -k or --verdict")
