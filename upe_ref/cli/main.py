"""The entry point of ``upe``. It imports only the chosen subcommand, and lets no error out as a traceback."""

import argparse
import json
import os
import sys
from importlib import import_module

from upe_ref import __version__
from upe_ref.cli.interrupts import ending_as_interrupt
from upe_ref.cli.options import BAD_INPUT, INTERNAL_ERROR, LIMIT_REACHED

COMMANDS = {
    "solve": "decide an instance and certify the answer",
    "grow": "add to a Graphviz, yEd or other drawing as it is, in its style",
    "check": "verify a certificate, or a folder of them",
    "audit": "judge another program's drawing as it is, or folders of them",
    "prove": "have Coq check the answer as a theorem",
    "explain": "say why the answer is what it is, in words, a picture or a page",
    "trace": "write the tables of the paper's algorithm, or compare yours with them",
    "lemma": "run the paper's statements, or your own, and search for counterexamples",
    "conform": "test another solver on a certified corpus, or fuzz it",
    "generate": "write seeded instances, scalable families or the corpus",
    "convert": "write an instance or a finished drawing in another format",
}
"""Each subcommand is the module of its name in this package. The text is its line in ``upe --help``."""


def main(argv: list[str] | None = None) -> int:
    """Run one subcommand and return its exit status."""
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(
        prog="upe", description="Upward Planar Drawing Extension, with certificates."
    )
    parser.add_argument("--version", action="version", version=f"upe {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    # Vertex names may hold characters that the terminal's encoding lacks.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        for name, summary in COMMANDS.items():
            command = commands.add_parser(
                name, help=summary, description=summary[0].upper() + summary[1:] + "."
            )
            if argv[:1] == [name]:
                import_module(f"upe_ref.cli.{name}").configure(command)
        args = parser.parse_args(argv)
        # Unwinding ends the programs that a command has started, and removes its temporary folders.
        with ending_as_interrupt():
            status: int = import_module(f"upe_ref.cli.{args.command}").run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has gone. Python flushes stdout again at exit, and that must not fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT
    except (Exception, KeyboardInterrupt) as error:
        status, message = describe(error)
        if status != BAD_INPUT and argv[:1] in (["solve"], ["explain"], ["trace"]):
            # These commands print a verdict first. Whoever reads it must not mistake "cannot say" for no.
            report = {"verdict": "unknown", "reason": message, "version": __version__}
            print(json.dumps(report) if "--json" in argv else "UNKNOWN")
        print(f"upe: {message}", file=sys.stderr)
    return status


def describe(error: BaseException) -> tuple[int, str]:
    """Return the exit status and the message for an error.

    >>> describe(KeyboardInterrupt())
    (3, 'interrupted')
    """
    from upe_ref.model.errors import LimitError, UpeError

    if isinstance(error, LimitError | KeyboardInterrupt):
        return LIMIT_REACHED, str(error) or "interrupted"
    if isinstance(error, MemoryError):
        return LIMIT_REACHED, "out of memory"
    if isinstance(error, UpeError):
        return BAD_INPUT, str(error)
    return (
        INTERNAL_ERROR,
        f"internal error, please report it with your input: {type(error).__name__}: {error}",
    )
