"""``upe prove``: have Coq check the answer as a theorem. It exits 0 only after Coq has accepted it."""

import argparse
import json

from upe_ref.cli.inputs import add_input_arguments, note_lines
from upe_ref.cli.limits import seconds, time_limit
from upe_ref.cli.progress import progress
from upe_ref.coq.proving import CERTIFICATE_DIGITS, Proof, prove_within
from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.formats.loading import Foreign, interpret, read_file
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] INSTANCE [CERT]"
    add_input_arguments(parser)
    certificate = parser.add_argument(
        "certificate", metavar="CERT", help="the certificate to prove (default: solve the instance)"
    )
    certificate.required = False  # nargs="?" would forbid an option between the two names
    parser.add_argument(
        "-o", "--output", metavar="FOLDER", help="write a Coq project that checks without this software"
    )
    parser.add_argument("--timeout", type=seconds, metavar="S", help="give up after S seconds")
    parser.add_argument("--json", action="store_true", help="report in JSON")


def run(args: argparse.Namespace) -> int:
    phases = ["reading"]
    with progress(lambda: phases[-1]), time_limit(args.timeout):
        instance, data = _read_instance(args)
        certificate = None if args.certificate is None else _read_certificate(args)
        digits = max(args.max_digits, CERTIFICATE_DIGITS)
        proof = prove_within(instance, data, certificate, args.output, args.timeout, digits, phases.append)
    report = {
        "result": "PROVED" if proof else "REJECTED",
        "proved": proof.proved,
        "verdict": proof.verdict,
        "kind": proof.kind,
        "reason": proof.reason,
        "folder": args.output if proof else None,
        "direction": instance.direction,
        "notes": list(instance.notes),
    }
    print(json.dumps(report) if args.json else _in_words(proof, report))
    return 0 if proof else 1


def _read_instance(args: argparse.Namespace) -> tuple[Instance, Json]:
    """The instance and what the theorem is to be about: the file's own JSON, unless it was converted."""
    content = read_file(args.instance, args.max_digits, args.max_bytes)
    snap = args.snap_within or args.snap
    instance = interpret(content, args.graph, args.direction, snap, args.max_digits, args.max_bytes)
    converted = isinstance(content, Foreign) or args.graph is not None or snap is not False
    return instance, instance.to_json() if converted else content


def _read_certificate(args: argparse.Namespace) -> Json:
    content = read_bytes(args.certificate, args.max_bytes)
    try:
        certificate = parse_json(content)
    except InputError as error:
        raise InputError(f"{args.certificate}: {error}") from None
    return certificate if isinstance(certificate, dict) else {}  # Else null would mean that none is given.


def _in_words(proof: Proof, report: Json) -> str:
    lines = [f"PROVED {proof.verdict}", f"{proof.reason} (evidence: {proof.kind})"]
    lines = lines if proof else [f"REJECTED {proof.reason}"]
    lines += note_lines(report["notes"])
    if report["folder"]:
        lines.append(
            f"wrote {report['folder']}; check it there with: coq_makefile -f _CoqProject -o Makefile && make"
        )
    return "\n".join(lines)
