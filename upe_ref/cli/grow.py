"""``upe grow``: add to a drawing as it is, write the result, and say what could not be avoided."""

import argparse
import os

from upe_ref.cli.inputs import add_input_arguments, check_graph_format, check_outputs, input_names
from upe_ref.cli.options import (
    SUCCESS,
    add_json_option,
    add_timeout_option,
    file_of,
    print_report,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.formats.files import write_json, write_text
from upe_ref.formats.writing import grown_format
from upe_ref.growing.pipeline import Grown, grow
from upe_ref.growing.report import in_words
from upe_ref.model.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, "OLD")
    parser.add_argument(
        "--add",
        metavar="EDGES",
        action="append",
        default=[],
        help="only the new edges, as a file or as text such as 'a -> new [label=yes]'; may be repeated",
    )
    parser.add_argument(
        "--remove",
        metavar="ITEMS",
        action="append",
        default=[],
        help="old vertices and edges to take out first, written as for --add; may be repeated",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="DONE",
        action="append",
        required=True,
        help="write the drawing as .gv, .graphml, .gml, .json, .tex (TikZ), .ipe or .svg; may be repeated",
    )
    parser.add_argument(
        "--make-room", action="store_true", help="spread the old drawing where room is lacking"
    )
    parser.add_argument("--colour", "--color", action="store_true", help="draw what is new in blue")
    parser.add_argument("--svg", type=file_of(".svg"), metavar="FILE", help="write a picture")
    parser.add_argument("--proofs", metavar="FOLDER", help='write the refutation behind each "unavoidable"')
    add_timeout_option(parser, "stop searching after S seconds, and draw")
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    inputs = [*input_names(args), *args.add, *args.remove]
    check_outputs(inputs, [*args.output, args.svg])
    check_graph_format(args)
    if args.proofs and os.path.exists(args.proofs) and not os.path.isdir(args.proofs):
        raise InputError(f"cannot write into {args.proofs}: it is not a folder")
    kinds = {name: grown_format(name) for name in args.output} | ({args.svg: "svg"} if args.svg else {})
    passed = ("add", "remove", "graph", "make_room", "timeout", "direction", "format", "graph_format")
    options = {
        key: getattr(args, key) for key in (*passed, "page", "view", "max_digits", "max_bytes", "max_items")
    }
    with progress(lambda: "growing"):
        grown = grow(args.instance, **options)
        texts = {name: grown.text(kind, args.colour) for name, kind in kinds.items()}
    proofs = _write_proofs(grown, args.proofs, [*inputs, *texts]) if args.proofs else []
    for name, text in texts.items():
        write_text(name, text)
    report = grown.to_json() | {"drawings": args.output, "svg": args.svg, "proofs": proofs}
    if args.snap or args.snap_within:
        report["notes"].append("--snap does nothing here, as old vertices stay where they are")
    print_report(args, report, "\n".join([in_words(report), *wrote_lines([*texts, *proofs])]))
    return SUCCESS


def _write_proofs(grown: Grown, folder: str, in_use: list[str | None]) -> list[str]:
    """Write N.instance.json and N.certificate.json for the Nth finding, and return their names."""
    files = {
        os.path.join(folder, f"{number}.{kind}.json"): data
        for number, finding in enumerate(grown.findings, 1)
        if (proof := finding.proof)
        for kind, data in (("instance", proof.instance), ("certificate", proof.certificate))
    }
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write into {folder}: {error.strerror}") from None
    check_outputs(in_use, files)
    for name, data in files.items():
        write_json(name, data)
    return list(files)
