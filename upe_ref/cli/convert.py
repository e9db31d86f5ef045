"""``upe convert``: write an instance, or the drawing in its certificate, in another format."""

import argparse
import json
import sys
from collections import defaultdict
from typing import Any

from upe_ref.checking import check_without_limits
from upe_ref.cli.inputs import (
    add_input_arguments,
    check_outputs,
    input_names,
    instance_of,
    note_lines,
    read_content,
    showing_faults,
    summary,
)
from upe_ref.cli.options import SUCCESS, add_json_option, with_version
from upe_ref.diagram.polylines import true_bends
from upe_ref.formats.files import parse_json, read_bytes, write_text
from upe_ref.formats.writing import SUFFIXES, export, output_format
from upe_ref.instance import FORMAT, Instance, read_drawing
from upe_ref.model.drawing import CERTIFICATE_FORMAT, Drawing, Edge
from upe_ref.model.errors import InputError, blaming


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.epilog = "INSTANCE may also be a certificate for yes, whose drawing is then written."
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help=f"one of {', '.join(SUFFIXES)}")
    parser.add_argument(
        "--to", choices=list(dict.fromkeys(SUFFIXES.values())), help="the format, whatever OUT's name"
    )
    parser.add_argument("--certificate", metavar="CERT", help="check this certificate, and write its drawing")
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    check_outputs([*input_names(args), args.certificate], [args.output])
    kind = output_format(args.output, args.to)
    content = read_content(args)
    if isinstance(content, dict) and content.get("format") == CERTIFICATE_FORMAT:
        missing: dict[str, list[object]] = {"vertices": [], "edges": []}
        content = {"format": FORMAT, "drawn": _drawing_in(content, args.instance), "missing": missing}
    with showing_faults(args.output if kind == "svg" else None, "-o FILE.svg"):
        instance = instance_of(content, args)
    text, lost = export(instance, _certified(instance, args) if args.certificate else None, kind)
    write_text(args.output, text)
    notes, read = [*instance.notes, *lost], summary(instance)
    if args.json:
        report = {"output": args.output, "format": kind, "direction": instance.direction}
        print(json.dumps(with_version(report | {"read": read, "notes": notes})))
    else:
        print(*note_lines(notes, read), f"wrote {args.output}", sep="\n", file=sys.stderr)
    return SUCCESS


def _drawing_in(certificate: Any, path: str) -> Any:
    if (
        not isinstance(certificate, dict)
        or certificate.get("verdict") != "yes"
        or "drawing" not in certificate
    ):
        raise InputError(f"{path} is not a certificate for yes, so it holds no drawing")
    return certificate["drawing"]


def _certified(instance: Instance, args: argparse.Namespace) -> Drawing:
    """Return the certificate's drawing, once the checker accepts it.

    Its edges are put in the order of the instance's.
    """
    content = read_bytes(args.certificate, args.max_bytes)
    with blaming(args.certificate):
        certificate = parse_json(content)
    drawing = read_drawing(_drawing_in(certificate, args.certificate), "drawing", args.max_digits)
    plain = {"format": certificate.get("format"), "verdict": "yes", "drawing": drawing.to_json()}
    report = check_without_limits(instance, plain)
    if not report.valid:
        raise InputError(f"{args.certificate} is not a certificate for this instance: {report.reason}")
    old = {
        edge._replace(bends=true_bends(list(instance.drawn.polyline(edge)))) for edge in instance.drawn.edges
    }
    new: dict[tuple[str, str], list[Edge]] = defaultdict(list)
    for edge in reversed(drawing.edges):
        if edge._replace(bends=true_bends(list(drawing.polyline(edge)))) not in old:
            new[edge.tail, edge.head].append(edge)
    added = (new[edge.tail, edge.head].pop() for edge in instance.missing_edges)
    return Drawing(drawing.vertices, (*instance.drawn.edges, *added))
