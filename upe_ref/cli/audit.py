"""``upe audit``: judge another program's drawing, or folders of them."""

import argparse
import os
from collections import Counter

from upe_ref.auditing.folders import pair_files
from upe_ref.auditing.judging import MAX_FAULTS, audit
from upe_ref.auditing.report import Audit
from upe_ref.cli.inputs import (
    add_input_arguments,
    check_outputs,
    input_names,
    instance_beside,
    instance_of,
    note_lines,
    read_content,
    summary,
)
from upe_ref.cli.interrupts import time_limit
from upe_ref.cli.options import (
    BAD_INPUT,
    REJECTED,
    SUCCESS,
    add_json_option,
    add_limit_option,
    add_optional_argument,
    add_timeout_option,
    file_of,
    positive,
    print_report,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.conform.plain_text import printable
from upe_ref.formats.files import write_json, write_text
from upe_ref.formats.reading import FORMATS
from upe_ref.geometry.exact import parse_tolerance
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.usage = "%(prog)s [options] (INSTANCE DRAWING | DRAWING | FOLDER [DRAWING_FOLDER])"
    parser.epilog = (
        "A drawing alone is tested for being upward planar. In folders, NAME.json goes with NAME.gv, "
        "NAME.drawn.graphml and the like. The exit status is 0 only if everything is verified."
    )
    add_optional_argument(parser, "drawing", "DRAWING", "in any of those formats, or a certificate")
    parser.add_argument("--drawing-format", choices=FORMATS, metavar="F", help="what DRAWING is")
    for part in ("page", "view"):
        parser.add_argument(
            f"--drawing-{part}", type=positive, metavar="N", help=f"the {part} of DRAWING, if not --{part}"
        )
    parser.add_argument(
        "--tolerance", default="0", metavar="D", help="put back old points that are off by at most D"
    )
    parser.add_argument("--in-place", action="store_true", help="allow no scaling or shifting of the whole")
    add_limit_option(parser, "--max-faults", MAX_FAULTS, "faults to list")
    parser.add_argument(
        "-o",
        "--output",
        type=file_of(".json"),
        metavar="CERT",
        help="write the certificate of a verified drawing",
    )
    parser.add_argument(
        "--svg", type=file_of(".svg"), metavar="FILE", help="write a picture, with the faults marked"
    )
    add_timeout_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    parse_tolerance(args.tolerance)
    if any(os.path.isdir(name) for name in (args.instance, args.drawing) if name):
        return _run_folders(args)
    if args.drawing is None and (args.graph or args.graph_format or args.snap or args.snap_within):
        raise InputError("--graph and --snap are about an instance; name one before the drawing")
    inputs, outputs = [*input_names(args), args.drawing], [args.output, args.svg]
    check_outputs(inputs, outputs)
    with time_limit(args.timeout):
        found = _audit(args)
        picture = found.svg() if args.svg else None
    report: Json = _report(found) | {"certificate": None, "instance": None, "svg": args.svg}
    if args.output and found:
        if (found.instance.source or args.drawing is None) and (exact := instance_beside(args.output)):
            check_outputs([*inputs, *outputs], [exact])
            write_json(exact, found.instance.to_json())
            report["instance"] = exact
        write_json(args.output, found.certificate)
        report["certificate"] = args.output
    elif args.output:
        report["notes"].append(f"{args.output} was not written, as the drawing is rejected")
    if picture:
        write_text(args.svg, picture)
    what = "an upward planar extension" if found.instance.drawn.vertices else "upward planar"
    verdict = f"is {what}; certificate checked" if found else f"is not {what}"
    lines = [
        report["result"],
        f"with the flow {found.direction}, the drawing {verdict}",
        *_fault_lines(report),
    ]
    lines += note_lines(report["notes"], report["read"])
    lines += wrote_lines(report[key] for key in ("certificate", "instance", "svg"))
    print_report(args, report, "\n".join(lines))
    return SUCCESS if found else REJECTED


def _audit(args: argparse.Namespace) -> Audit:
    alone = args.drawing is None
    return audit(
        None if alone else instance_of(read_content(args, only_file=False), args),
        args.instance if alone else args.drawing,
        tolerance=args.tolerance,
        in_place=args.in_place,
        direction=args.direction,
        max_faults=args.max_faults,
        drawing_format=args.drawing_format or (args.format if alone else None),
        page=args.page,
        view=args.view,
        drawing_page=args.drawing_page,
        drawing_view=args.drawing_view,
        max_digits=args.max_digits,
        max_bytes=args.max_bytes,
        max_items=args.max_items,
    )


def _report(found: Audit) -> Json:
    return found.to_json() | {"read": summary(found.instance)}


def _fault_lines(report: Json) -> list[str]:
    lines = [fault["message"] for fault in report["faults"]]
    if report["more"]:
        lines.append(f"these are the first {len(lines)} faults; --max-faults lists more")
    if report["enough"]:
        lines.append(f"a near miss: it is verified with --tolerance {report['enough']}")
    return lines


def _run_folders(args: argparse.Namespace) -> int:
    if args.output or args.svg:
        raise InputError("-o and --svg are for one drawing, not for a folder")
    pairs, skipped = pair_files(args.instance, args.drawing or args.instance)
    files: list[Json] = []
    with progress(lambda: f"{len(files)} of {len(pairs)} audited"), time_limit(args.timeout):
        for instance, drawing in pairs:
            names = {"instance": instance, "drawing": drawing}
            entry = {"result": "UNPAIRED", "reason": f"it has no {'drawing' if instance else 'instance'}"}
            try:
                if instance and drawing:
                    entry = _report(_audit(argparse.Namespace(**vars(args) | names)))
            except InputError as error:
                entry = {"result": "UNREADABLE", "reason": str(error)}
            files.append(names | entry)
    counts = Counter(entry["result"] for entry in files)
    if not counts.keys() - {"UNPAIRED"}:
        raise InputError(
            "there is no pair of an instance and a drawing, such as NAME.json and NAME.drawn.gv; "
            "to audit a drawing that has no instance, name its file alone"
        )
    worst_first = ("REJECTED", REJECTED), ("UNREADABLE", BAD_INPUT), ("UNPAIRED", REJECTED)
    status = next((status for outcome, status in worst_first if counts[outcome]), SUCCESS)
    result = "REJECTED" if status else "VERIFIED"
    lines = [f"{result} " + ", ".join(f"{count} {name.lower()}" for name, count in sorted(counts.items()))]
    for entry in files:
        lines.append(f"{entry['result'].lower()} {entry['drawing'] or entry['instance']}")
        details = [entry["reason"]] if "reason" in entry else _fault_lines(entry) + note_lines(entry["notes"])
        lines += [f"  {line}" for line in details]
    lines += [f"skipped {name}: it is not named like an instance or a drawing" for name in skipped]
    report = {"result": result, "counts": counts, "files": files, "skipped": skipped}
    print_report(args, report, "\n".join(map(printable, lines)))
    return status
