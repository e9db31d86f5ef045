"""``upe check``: the checker's own command line for two files, and a bulk check for folders.

The bulk check and the reader of figures are imported only when they are needed, so that checking one
certificate starts at once.
"""

import argparse
import json
import os
import sys
from contextlib import redirect_stdout
from io import StringIO

import checker.cli
from upe_ref.cli.options import BAD_INPUT, REJECTED, SUCCESS, positive, print_report


def configure(parser: argparse.ArgumentParser) -> None:
    checker.cli.configure(parser)
    figure = parser.add_argument_group("if INSTANCE is an Ipe figure, named .ipe or .pdf")
    figure.add_argument("--page", type=positive, metavar="N", help="the page (default 1)")
    figure.add_argument("--view", type=positive, metavar="N", help="the view (default 1)")
    figure.add_argument("--direction", choices=["up", "down", "left", "right"], help="the way edges point")
    parser.usage = "%(prog)s [options] (INSTANCE CERT | FOLDER | INSTANCE_FOLDER CERT_FOLDER)"
    parser.epilog = (
        "In folders, NAME.json goes with NAME.cert.json, or with NAME.json in the second folder. "
        "The exit status is 0 only if there is a pair, and every JSON file is in a pair that is verified."
    )
    # The checker declares the certificate, so it is made optional here, as ``add_optional_argument`` would.
    for action in parser._actions:
        if action.dest == "certificate":
            action.required = False


def run(args: argparse.Namespace) -> int:
    is_figure = args.instance.lower().removesuffix(".gz").endswith((".ipe", ".pdf"))
    if not is_figure and (args.page or args.view or args.direction):
        print(
            f"upe: --page, --view and --direction are for an Ipe figure, not {args.instance}", file=sys.stderr
        )
        return BAD_INPUT
    if os.path.isdir(args.instance):
        return _check_folder(args)
    if args.certificate is None:
        print(f"upe: {args.instance} is not a folder, so a certificate must follow it", file=sys.stderr)
        return BAD_INPUT
    return _check_figure(args) if is_figure else _run_checker(args)


def _check_figure(args: argparse.Namespace) -> int:
    """Read a figure as ``upe solve`` does, and give the checker the exact instance."""
    from tempfile import TemporaryDirectory

    from upe_ref.cli.inputs import note_lines, summary
    from upe_ref.formats.files import write_json
    from upe_ref.formats.reading import load

    limits = {name: value for name in ("max_digits", "max_bytes") if (value := getattr(args, name))}
    instance = load(args.instance, page=args.page, view=args.view, direction=args.direction, **limits)
    notes = [*instance.notes, "the checker judged the instance that upe read from the figure"]
    with TemporaryDirectory(prefix="upe-") as folder:
        write_json(exact := os.path.join(folder, "instance.json"), instance.to_json())
        status = _run_checker(argparse.Namespace(**vars(args) | {"instance": exact}))
    print(*note_lines(notes, summary(instance)), sep="\n", file=sys.stderr)
    return status


def _run_checker(args: argparse.Namespace) -> int:
    """Run the checker's command line. It imports nothing of ours, so we add the version to its JSON."""
    if not args.json:
        return checker.cli.run(args)
    with redirect_stdout(StringIO()) as printed:
        status = checker.cli.run(args)
    print_report(args, json.loads(printed.getvalue()), "")
    return status


def _check_folder(args: argparse.Namespace) -> int:
    from upe_ref.cli.progress import progress
    from upe_ref.conform.folders import FileResult, FileStatus, as_json, check_folders, in_words, passed

    limits = checker.Limits(
        **{name: value for name in checker.Limits._fields if (value := getattr(args, name))}
    )
    results: list[FileResult] = []
    with progress(lambda: f"{len(results)} checked"):
        results.extend(check_folders(args.instance, args.certificate, limits))
    print_report(args, as_json(results), in_words(results))
    if passed(results):
        return SUCCESS
    # A rejection outweighs an unreadable file, and that outweighs a file without a partner.
    seen = {result.status for result in results}
    if FileStatus.REJECTED not in seen and (FileStatus.UNREADABLE in seen or FileStatus.VERIFIED not in seen):
        return BAD_INPUT
    return REJECTED
