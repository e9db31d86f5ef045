"""``upe prove``: have Coq check the answer as a theorem. It exits 0 only after Coq has accepted it."""

import argparse
import json

from upe_ref.cli.inputs import add_input_arguments, note_lines, read_content, summary, to_instance
from upe_ref.cli.interrupts import time_limit
from upe_ref.cli.options import seconds
from upe_ref.cli.progress import progress
from upe_ref.coq.proving import CERTIFICATE_DIGITS, Proof, prove_within
from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError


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
        content = read_content(args)
        instance = to_instance(content, args)
        data = content if instance.source is None else instance.to_json()  # Our JSON is taken as it stands.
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
        "read": summary(instance),
        "notes": list(instance.notes),
    }
    print(json.dumps(report) if args.json else _in_words(proof, report))
    return 0 if proof else 1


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
    lines += note_lines(report["notes"], report["read"])
    if report["folder"]:
        lines.append(
            f"wrote {report['folder']}; check it there with: coq_makefile -f _CoqProject -o Makefile && make"
        )
    return "\n".join(lines)
