"""``upe grow``: add to a drawing as it is, write the result, and say what could not be avoided."""

import argparse
import json
import os

from upe_ref.cli.inputs import add_input_arguments, check_outputs, input_names
from upe_ref.cli.options import seconds
from upe_ref.cli.progress import progress
from upe_ref.formats.files import write_json, write_text
from upe_ref.growing.grown import Grown, kind_of
from upe_ref.growing.pipeline import grow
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
    parser.add_argument("--svg", metavar="FILE", help="write a picture")
    parser.add_argument("--proofs", metavar="FOLDER", help='write the refutation behind each "unavoidable"')
    parser.add_argument(
        "--timeout", type=seconds, metavar="S", help="stop searching after S seconds, and draw"
    )
    parser.add_argument("--json", action="store_true", help="report in JSON")


def run(args: argparse.Namespace) -> int:
    check_outputs([*input_names(args), *args.add], [*args.output, args.svg])
    if args.graph_format and not args.graph:
        raise InputError("--graph-format describes the file given with --graph, and there is none")
    if args.proofs and os.path.exists(args.proofs) and not os.path.isdir(args.proofs):
        raise InputError(f"cannot write into {args.proofs}: it is not a folder")
    kinds = {name: kind_of(name) for name in args.output} | ({args.svg: "svg"} if args.svg else {})
    passed = ("add", "graph", "make_room", "timeout", "direction", "format", "graph_format")
    options = {key: getattr(args, key) for key in (*passed, "max_digits", "max_bytes", "max_items")}
    with progress(lambda: "growing"):
        grown = grow(args.instance, **options)
        texts = {name: grown.text(kind, args.colour) for name, kind in kinds.items()}
    proofs = _write_proofs(grown, args.proofs) if args.proofs else []
    for name, text in texts.items():
        write_text(name, text)
    report = grown.to_json() | {"drawings": args.output, "svg": args.svg, "proofs": proofs}
    if args.snap or args.snap_within:
        report["notes"].append("--snap does nothing here, as old vertices stay where they are")
    lines = [in_words(report), *(f"wrote {name}" for name in (*texts, *proofs))]
    print(json.dumps(report) if args.json else "\n".join(lines))
    return 0


def _write_proofs(grown: Grown, folder: str) -> list[str]:
    """For the Nth finding, N.instance.json and N.certificate.json."""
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
    for name, data in files.items():
        write_json(name, data)
    return list(files)
