"""``upe prove``: have Coq check the answer as a theorem. It exits with 0 only after Coq has accepted it."""

import argparse

from upe_ref.cli.inputs import add_input_arguments, note_lines, read_content, summary, to_instance
from upe_ref.cli.interrupts import time_limit
from upe_ref.cli.options import (
    REJECTED,
    SUCCESS,
    add_json_option,
    add_optional_argument,
    add_timeout_option,
    print_report,
)
from upe_ref.cli.progress import progress
from upe_ref.coq.compiler import make_command
from upe_ref.coq.proving import CERTIFICATE_DIGITS, Proof, prove_within
from upe_ref.formats.files import parse_json, read_bytes
from upe_ref.model.budget import Deadline
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments to its parser."""
    parser.usage = "%(prog)s [options] INSTANCE [CERT]"
    add_input_arguments(parser)
    add_optional_argument(
        parser, "certificate", "CERT", "the certificate to prove (default: solve the instance)"
    )
    parser.add_argument(
        "-o", "--output", metavar="FOLDER", help="write a Coq project that checks without this software"
    )
    parser.add_argument(
        "--tables", action="store_true", help="have Coq check the tables of a no, which needs no SAT solver"
    )
    add_timeout_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    """Prove the verdict, print the report, and return the exit status."""
    phases = ["reading"]
    with progress(lambda: phases[-1]), time_limit(args.timeout):
        content = read_content(args)
        instance = to_instance(content, args)
        # If the file is in our own format, the theorem is about its data and not about our reading of it.
        data = content if instance.source is None else instance.to_json()
        proof = prove_within(
            instance,
            data,
            None if args.certificate is None else _read_certificate(args),
            args.output,
            Deadline.after(args.timeout),
            tables=args.tables,
            max_digits=max(args.max_digits, CERTIFICATE_DIGITS),
            announce=phases.append,
        )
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
    print_report(args, report, _in_words(proof, report))
    return SUCCESS if proof else REJECTED


def _read_certificate(args: argparse.Namespace) -> Json:
    content = read_bytes(args.certificate, args.max_bytes)
    try:
        certificate = parse_json(content)
    except InputError as error:
        raise InputError(f"{args.certificate}: {error}") from None
    # A file that holds null must be rejected, and None would mean that no certificate was given.
    return certificate if isinstance(certificate, dict) else {}


def _in_words(proof: Proof, report: Json) -> str:
    if proof:
        lines = [f"PROVED {proof.verdict}", f"{proof.reason} (evidence: {proof.kind})"]
    else:
        lines = [f"REJECTED {proof.reason}"]
    lines += note_lines(report["notes"], report["read"])
    if report["folder"]:
        lines.append(f"wrote {report['folder']}; check it there with: {make_command()}")
    return "\n".join(lines)
