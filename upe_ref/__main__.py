"""``python -m upe_ref`` is the ``upe`` command."""

from upe_ref.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
