import json

import pytest

from upe_ref.cli.main import main


@pytest.fixture
def lemma(capsys, tmp_path, monkeypatch):
    """Runs the command in a folder of its own, and gives its status and output."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main(["lemma", *map(str, words)])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in words and out else out + err

    return run
