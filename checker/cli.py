"""The command line. It exits with 0 after a completed proof, 2 for an unreadable file, and otherwise 1."""

import argparse
import gc
import json

from checker.limits import Limits
from checker.verify import Report, check_files

__all__ = ["check_files", "configure", "run"]


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the checker's arguments to a parser."""
    parser.description = "Check a certificate against its instance, in exact arithmetic."
    parser.add_argument("instance", metavar="INSTANCE", help="the instance, as JSON or gzipped JSON")
    parser.add_argument("certificate", metavar="CERT", help="the certificate, as JSON or gzipped JSON")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    for flag, meaning in (
        ("--max-bytes", f"most bytes in a file, once unpacked (default: {Limits().max_bytes})"),
        ("--max-digits", f"most digits in a number (default: {Limits().max_digits})"),
        ("--max-work", "most units of work (default: grows with the input)"),
    ):
        parser.add_argument(flag, type=positive, metavar="N", help=meaning)


def run(args: argparse.Namespace) -> int:
    """Check the two files, print the report and return the exit status."""
    gc.set_threshold(1_000_000)  # Large inputs are millions of live objects, and next to no garbage cycles.
    try:
        limits = Limits(**{name: value for name in Limits._fields if (value := getattr(args, name))})
        report = check_files(args.instance, args.certificate, limits=limits)
    except KeyboardInterrupt:
        report = Report(False, "interrupted before the proof was complete")
    word = "VERIFIED" if report.valid else "REJECTED"
    print(json.dumps({"result": word, **report._asdict()}) if args.json else f"{word} {report.reason}")
    return 0 if report.valid else 2 if report.unreadable else 1


def positive(text: str) -> int:
    """Read the value of a limit, which must be a positive integer."""
    if int(text) < 1:
        raise ValueError(text)
    return int(text)
