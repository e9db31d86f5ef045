"""One self-contained HTML page for either verdict.

Its policy lets nothing load, and lets only the page's own script and style run, by their hashes. The user's
text gets in by two doors: escaped into markup here, or as JSON that the script puts into text nodes.
"""

import json
from base64 import b64encode
from collections.abc import Iterable
from hashlib import sha256
from html import escape
from importlib.resources import files
from itertools import zip_longest
from string import Template

from upe_ref.explain.atlas import atlas
from upe_ref.explain.explanation import Explanation
from upe_ref.explain.names import as_html, clipped, counted
from upe_ref.explain.runs import Runs
from upe_ref.explain.steplist import MOST_BYTES, run_data
from upe_ref.explain.strip_picture import StripPicture

_MOST_NOTES = 20
_LONGEST_NOTE = 400
_WAYS = {1: "left to right", -1: "right to left", 1j: "top to bottom", -1j: "bottom to top"}


def page(explanation: Explanation, runs: Runs, title: str) -> str:
    answer, sheet, decomposition = explanation.answer, explanation.sheet, explanation.decomposition
    if sheet.left_out and runs.runs:
        rounds = zip_longest(*(run.samples[::-1] for run in runs.runs))
        wanted = [sample.stage.step.strips[0] for samples in rounds for sample in samples if sample]
        sheet = StripPicture(answer, decomposition, explanation.names, wanted)
    data = [
        run_data(run, sheet, explanation.names, answer.instance.direction, MOST_BYTES // len(runs.runs))
        for run in runs.runs
    ]
    style, script = _asset("page.css"), _asset("page.js")
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
        "base-uri 'none'; form-action 'none'"
    )
    drawn, notes = answer.instance.drawn, answer.whole.notes
    sizes = (
        f"The drawn part has {counted(len(drawn.vertices), 'vertex', 'vertices')}, "
        f"{counted(len(drawn.edges), 'edge')}, {counted(len(decomposition.faces), 'face')} and "
        f"{counted(len(decomposition.strips), 'strip')}. {sheet.left_out}"
    )
    remarks = [clipped(note, _LONGEST_NOTE) for note in notes[:_MOST_NOTES]]
    remarks += [f"And {counted(len(notes) - _MOST_NOTES, 'more note')}."] * (len(notes) > _MOST_NOTES)
    return Template(_asset("page.html")).substitute(
        policy=policy,
        style=style,
        script=script,
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        title=escape(clipped(title, 120)),
        verdict=explanation.verdict,
        word=explanation.verdict.upper(),
        headline=as_html(explanation.headline),
        paths=_each("li", explanation.paths),
        reasons=_each("p", explanation.reasons),
        standing=_each("p", [*explanation.standing, f"Engine {answer.engine}, k = {answer.whole.k:,}."]),
        notes=_each("li", remarks),
        picture=explanation.svg(),
        caption=escape(explanation.sheet.left_out),
        sizes=escape(sizes),
        remarks=_each("p", runs.remarks),
        atlas=atlas(sheet, decomposition),
        way=_WAYS[min(_WAYS, key=lambda way: abs(way - sheet.across))],
    )


def _each(tag: str, sentences: Iterable[str]) -> str:
    return "".join(f"<{tag}>{as_html(sentence)}</{tag}>" for sentence in sentences)


def _asset(name: str) -> str:
    return (files("upe_ref.explain") / "assets" / name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
