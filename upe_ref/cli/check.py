"""``upe check``: the checker's own command line for two files, and a bulk check for folders.

The latter is imported only when a folder is named, so that checking one certificate starts at once.
"""

import argparse
import json
import os
import sys

import checker.cli


def configure(parser: argparse.ArgumentParser) -> None:
    checker.cli.configure(parser)
    parser.usage = "%(prog)s [options] (INSTANCE CERT | FOLDER | INSTANCE_FOLDER CERT_FOLDER)"
    parser.epilog = (
        "In folders, NAME.json goes with NAME.cert.json, or with NAME.json in the second folder. "
        "The exit status is 0 only if there is a pair, and every JSON file is in a pair that is verified."
    )
    for action in parser._actions:
        if action.dest == "certificate":
            action.required = False  # nargs="?" would forbid an option between the two names


def run(args: argparse.Namespace) -> int:
    if os.path.isdir(args.instance):
        return _check_folder(args)
    if args.certificate is None:
        print(f"upe: {args.instance} is not a folder, so a certificate must follow it", file=sys.stderr)
        return 2
    return checker.cli.run(args)


def _check_folder(args: argparse.Namespace) -> int:
    from upe_ref.cli.progress import progress
    from upe_ref.conform import folders as bulk_check

    limits = checker.Limits(
        **{name: value for name in checker.Limits._fields if (value := getattr(args, name))}
    )
    entries: list[bulk_check.Entry] = []
    with progress(lambda: f"{len(entries)} checked"):
        entries.extend(bulk_check.check_folders(args.instance, args.certificate, limits))
    print(json.dumps(bulk_check.as_json(entries)) if args.json else bulk_check.in_words(entries))
    return bulk_check.exit_status(entries)
