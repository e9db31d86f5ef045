"""Taking Ipe's XML out of a PDF that Ipe saved, with one of Ipe's own programs.

How Ipe embeds its document is not specified and has changed between releases, so we do not parse it.
"""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from upe_ref.diagram.limits import seconds_for_a_program
from upe_ref.formats.files import read_bytes
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.processes import run_to_end

_PROGRAMS = {"ipeextract": [], "ipetoipe": ["-xml"]}
"""Each program has its options. The first is preferred, as it copies the XML and rounds no number."""


def embedded_xml(content: bytes, max_bytes: int) -> bytes:
    """Return the Ipe document inside a file."""
    name, program = next(((name, path) for name in _PROGRAMS if (path := shutil.which(name))), ("", None))
    if program is None:
        raise InputError(
            "it was saved by Ipe, and reading it needs Ipe's program ipeextract or ipetoipe; "
            "install Ipe, or save the figure as .ipe"
        )
    seconds = seconds_for_a_program()
    try:
        with TemporaryDirectory(prefix="upe-") as folder:
            saved, xml = Path(folder, "figure.pdf"), Path(folder, "figure.xml")
            saved.write_bytes(content)
            command = [program, *_PROGRAMS[name], str(saved), str(xml)]
            done = run_to_end(command, timeout=seconds)
            # The exit status of ipeextract is 0 even if it has found nothing.
            if done.returncode or not xml.exists() or not xml.stat().st_size:
                raise InputError(
                    f"{name} finds no Ipe document in it, so it was exported without one or is damaged; "
                    "give the file that Ipe can open"
                )
            return read_bytes(xml, max_bytes)
    except subprocess.TimeoutExpired:
        raise LimitError(f"{name} did not finish within {seconds:.3g} s; raise --timeout") from None
    except OSError as error:
        raise InputError(f"cannot run {name}: {error.strerror}") from None
