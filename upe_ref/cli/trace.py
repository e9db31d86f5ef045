"""``upe trace``: write a run of the paper's algorithm, or compare another program's run with it."""

import argparse
from dataclasses import asdict

from upe_ref.cli.inputs import (
    add_input_arguments,
    check_outputs,
    input_names,
    note_lines,
    read_input,
    summary,
)
from upe_ref.cli.interrupts import time_limit
from upe_ref.cli.options import (
    REJECTED,
    SUCCESS,
    add_json_option,
    add_limit_option,
    add_timeout_option,
    file_of,
    print_report,
    wrote_lines,
)
from upe_ref.cli.progress import progress
from upe_ref.formats.files import write_json
from upe_ref.model.drawing import Json
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.tracing.limits import MAX_SIZE
from upe_ref.tracing.tracer import WALLS, WORDS, trace

_PROBLEMS_SHOWN = 8
"""The report in words gives at most this many lines to the problems."""


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of ``upe trace``."""
    add_input_arguments(parser)
    add = parser.add_argument
    add(
        "-o",
        "--output",
        type=file_of(".json"),
        metavar="TRACE",
        help="write the trace, gzipped if TRACE ends in .gz",
    )
    add(
        "--without",
        metavar="REPAIR",
        action="append",
        default=[],
        choices=list(REPAIR_NAMES),
        help="run that step as printed, uncertified, but keep the bound of --words; may be repeated: "
        + ", ".join(REPAIR_NAMES),
    )
    add("--against", metavar="THEIR_TRACE", help="compare with this trace, and take its free choices")
    add(
        "--root",
        type=int,
        default=0,
        metavar="N",
        help="which leaf without a neighbour of a missing vertex is the root: 0 the lowest, -1 the highest",
    )
    add("--wall", choices=WALLS, default="left", help="the wall that is subdivided (default: left)")
    add(
        "--tie",
        metavar="VERTEX",
        action="append",
        default=[],
        help="put this vertex lowest among those of its height; may be repeated, lowest first",
    )
    add(
        "--words",
        choices=list(WORDS),
        default="linear",
        help="the bound on gate words: ours, of 2k - 1 letters and no ABAB (default), or the paper's",
    )
    add("--no-rejected", action="store_true", help="leave the rejected combinations out of the trace")
    add_limit_option(
        parser, "--max-size", MAX_SIZE, "bytes in our trace, which also bounds strips and tables"
    )
    add_timeout_option(parser)
    add_json_option(parser, "report in JSON; without -o or --against the report holds the trace")


def run(args: argparse.Namespace) -> int:
    """Run the command. The status is REJECTED if their trace differs from our run."""
    check_outputs([*input_names(args), args.against], [args.output])
    inline = args.json and not args.output and args.against is None
    phase = "reading"
    with progress(lambda: phase), time_limit(args.timeout):
        instance = read_input(args)
        phase = "running"
        options = {
            key: getattr(args, key) for key in ("without", "against", "root", "wall", "words", "timeout")
        }
        traced = trace(instance, ties=args.tie, max_size=args.max_size, max_bytes=args.max_bytes, **options)
        phase = "writing"
        data = traced.to_json(rejected=not args.no_rejected) if args.output or inline else None
    if args.output:
        write_json(args.output, data)
    comparison = traced.comparison
    report = {
        "verdict": "yes" if traced.extendable else "no",
        "certified": traced.certified,
        "certified_verdict": "yes" if traced.truly_extendable else "no",
        "without": traced.without,
        "words": traced.words,
        "effects": traced.effects,
        "refusal": traced.refusal,
        "problems": [{"problem": text, "verdict": "yes" if fits else "no"} for text, fits in traced.problems],
        "comparison": comparison
        and {
            "agrees": comparison.agrees,
            "compared": dict(comparison.compared),
            "skipped": comparison.skipped,
            "difference": comparison.difference and asdict(comparison.difference),
        },
        "output": args.output,
        "trace": data if inline else None,
        "read": summary(instance),
        "notes": [*instance.notes, *traced.notes],
    }
    print_report(args, report, "\n".join(_in_words(report)))
    return REJECTED if comparison and not comparison.agrees else SUCCESS


def _in_words(report: Json) -> list[str]:
    """Return the lines of the report for a person. Its first word is the result."""
    verdict, truth = report["verdict"], report["certified_verdict"]
    if report["certified"]:
        label, standing = verdict.upper(), "the verdict agrees with a checked certificate"
    else:
        label = f"UNCERTIFIED {verdict}"
        standing = f"run without {', '.join(report['without'])}; the certified answer is {truth}"
        standing += " too" if verdict == truth else f", so this {verdict} is wrong"
    if report["comparison"]:
        lines = [*_comparison(report["comparison"]), f"our run: {label}; {standing}"]
    else:
        problems = [f"{each['verdict']:>3}: {each['problem']}" for each in report["problems"]]
        if len(problems) > _PROBLEMS_SHOWN:
            problems[_PROBLEMS_SHOWN - 2 : -1] = [
                f"     and {len(problems) - _PROBLEMS_SHOWN + 1} more, and last"
            ]
        lines = [label, standing, *filter(None, [report["refusal"]]), *problems, *report["effects"]]
        if report["without"] and report["words"] == "linear":
            lines.append("gate words still have our bound; --words printed gives the paper's")
    lines += note_lines(report["notes"], report["read"])
    return lines + wrote_lines([report["output"]])


def _comparison(comparison: Json) -> list[str]:
    """Return the lines that show the difference, or else say how much was compared."""
    if difference := comparison["difference"]:
        keys = ("problem", "strip", "place", "what", "why", "erratum", "remedy")
        return ["DIFFERENT", *(f"{key + ':':<9}{difference[key]}" for key in keys if difference[key])]
    lines = ["AGREE", "compared " + ", ".join(f"{kind}: {n}" for kind, n in comparison["compared"].items())]
    if comparison["skipped"]:
        lines.append(
            f"strips not compared in full, as they were subdivided differently: {comparison['skipped']}"
        )
    return lines
