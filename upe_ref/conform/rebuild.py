"""``python -m upe_ref.conform.rebuild FOLDER`` writes the corpus afresh, with checked certificates."""

import argparse
from pathlib import Path

from upe_ref.conform.folders import make_folder
from upe_ref.conform.recipes import all_cases
from upe_ref.conform.reference import certified
from upe_ref.conform.stored import write_cases


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the conformance corpus. This needs the extra sat.")
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    make_folder(folder)
    cases = sorted(map(certified, all_cases()), key=lambda case: case.size)
    write_cases(folder, cases)
    print(f"wrote {len(cases)} cases to {folder}")


if __name__ == "__main__":
    main()
