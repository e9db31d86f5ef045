"""``upe solve``: decide, certify, run the checker on the certificate, and only then write and report."""

import argparse
from dataclasses import asdict

from upe_ref.checking import check_own
from upe_ref.cli.inputs import (
    add_input_arguments,
    check_outputs,
    input_names,
    instance_beside,
    note_lines,
    read_input,
    showing_faults,
    summary,
)
from upe_ref.cli.interrupts import time_limit
from upe_ref.cli.options import (
    SUCCESS,
    add_engine_arguments,
    add_json_option,
    add_timeout_option,
    file_of,
    print_report,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.engines.interface import Options
from upe_ref.formats.files import write_json, write_text
from upe_ref.formats.writing import export, output_format
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.solver import solve_within


def configure(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=file_of(".json"),
        metavar="CERT",
        help="write the certificate, gzipped if CERT ends in .gz",
    )
    parser.add_argument("--svg", type=file_of(".svg"), metavar="FILE", help="write a picture")
    parser.add_argument(
        "--drawing",
        metavar="FILE",
        action="append",
        default=[],
        help="write the finished drawing as .gv, .graphml, .gml, .tex (TikZ), .ipe or .json; may be repeated",
    )
    add_engine_arguments(parser)
    parser.add_argument("--decide-only", action="store_true", help="make and check no certificate")
    parser.add_argument(
        "--compact", action="store_true", help="leave the rejected combinations out of a refutation"
    )
    add_timeout_option(parser, "answer UNKNOWN after S seconds")
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    if args.decide_only and (args.output or args.svg):
        raise InputError("--decide-only makes no certificate and no picture; drop it, or drop -o and --svg")
    if args.decide_only and args.drawing:
        raise InputError("--decide-only makes no drawing; drop it, or drop --drawing")
    outputs = [args.output, args.svg, *args.drawing]
    check_outputs(input_names(args), outputs)
    kinds = {name: output_format(name) for name in args.drawing}
    options = Options(args.engine, args.decide_only, not args.no_classes, args.max_pairs)
    budget, stats, phase = Budget(args.timeout), Stats(), "reading"

    def status() -> str:
        return f"{phase}; {stats.tables:,} tables, widest {stats.widest_table:,}; work {budget.spent:,}"

    certificate, assumptions, picture = None, None, ""
    with progress(status), time_limit(args.timeout):
        with showing_faults(args.svg, "--svg FILE"):
            instance = read_input(args)
        notes, exact = list(instance.notes), None
        if args.output and instance.source:
            exact = instance_beside(args.output)
            check_outputs([*input_names(args), *outputs], [exact])
            notes += [] if exact else ["the exact instance was not saved; upe convert writes it"]
        phase = "deciding"
        result = solve_within(instance, options, budget, stats)
        if not args.decide_only:
            phase = "certifying"
            certificate = result.certificate(compact=args.compact, polish=bool(args.svg or args.drawing))
            phase = "checking"
            assumptions = list(check_own(instance, certificate).assumptions)
        if args.svg:
            picture = result.svg()
        phase = "writing"
        drawings = {name: export(instance, result.drawing, kinds[name]) for name in kinds if result.drawing}
    if exact:
        write_json(exact, instance.to_json())
    if args.output:
        write_json(args.output, certificate)
    if args.svg:
        write_text(args.svg, picture)
    for name, written in drawings.items():
        write_text(name, written.text)
        notes += [note.reworded(f"{note.text} (in {name})") for note in written.notes]
    notes += [f"{name} was not written, as there is no drawing" for name in kinds if name not in drawings]
    report = {
        "verdict": "yes" if result.extendable else "no",
        "engine": result.engine,
        "k": instance.k,
        "checked": certificate is not None,
        "assumptions": assumptions,
        "stats": asdict(stats),
        "certificate": args.output,
        "svg": args.svg,
        "instance": exact,
        "drawings": list(drawings),
        "direction": instance.direction,
        "read": summary(instance),
        "notes": notes,
    }
    print_report(args, report, _in_words(report))
    return SUCCESS


def _in_words(report: Json) -> str:
    widest = report["stats"]["widest_table"]
    lines = [
        report["verdict"].upper(),
        f"engine {report['engine']}, k = {report['k']}" + (f", widest table {widest}" if widest else ""),
    ]
    if not report["checked"]:
        lines.append("not certified")
    elif report["assumptions"]:
        lines.append(f"certificate checked, assuming the lemmas on: {', '.join(report['assumptions'])}")
    else:
        lines.append("certificate checked")
    lines += note_lines(report["notes"], report["read"])
    lines += wrote_lines([report["certificate"], report["instance"], report["svg"], *report["drawings"]])
    return "\n".join(lines)
