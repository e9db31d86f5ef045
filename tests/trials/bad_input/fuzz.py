"""Seeded damage to good files, by value and by byte, and what must hold for the result.

Each reader gives a refusal in its own words, never a stray exception. The two agree on which instances in
our format are valid. A verdict that the checker accepts is the one that the SAT engine finds.
"""

import gzip
import json
import re
from pathlib import Path

import checker
import upe_ref
from tests.checker.documents import instance, no, yes
from tests.checker.test_drawings import DRAWING, INSTANCE
from tests.checker.test_stored import STORED

ODD = [
    None,
    True,
    False,
    0,
    1,
    -1,
    2,
    7,
    10**30,
    0.5,
    1e308,
    "",
    "A",
    "s",
    "|",
    "o0",
    "n1",
    "e0",
    "1/3",
    "1/0",
]
ODD += ["1e-400", "\ud800", "\x1b\n", "cut", "bundle", "stranded", [], [[]], [0], [0, 0], {}, {"from": "s"}]
SPLINTERS = [
    b"",
    b'"',
    b"\\",
    b"[",
    b"{",
    b",",
    b"-",
    b"e9",
    b".",
    b"0",
    b"\0",
    b"\xff",
    b"NaN",
    b"\xef\xbb\xbf",
]
STRAY = re.compile(r"^[A-Z]\w+(Error|Iteration|Operation): ")


def seeds():
    """Pairs of an instance and a valid certificate, of every kind."""
    text = (Path(__file__).parents[3] / "certificates" / "clauses.md").read_text()
    data, proof = map(json.loads, re.findall(r"```json\n(.*?)```", text, re.DOTALL))
    k33 = [[a, b] for a in "ABC" for b in "DEF"]
    others = [
        (INSTANCE, yes(DRAWING)),
        (data, no(**proof)),
        (instance({}, "", " ".join(map("".join, k33))), no("kuratowski", paths=k33)),
        (instance({"s": [0, 0], "t": [1, 0]}, "", "sA At"), no("descent", edges=[0, 1])),
    ]
    return [(case["instance"], case["certificate"]) for case in STORED] + others * 10


def slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


def damaged(rng, document):
    document = json.loads(json.dumps(document))
    if rng.random() < 0.2:
        content = json.dumps(document).encode()
        content = gzip.compress(content, mtime=0) if rng.random() < 0.2 else content
        at = rng.randrange(len(content))
        return content[:at] + rng.choice(SPLINTERS) + content[at + rng.choice((0, 1, 1, 9, 10**9)) :]
    for _ in range(rng.choice((1, 1, 2))):
        (parent, key), (other, other_key) = rng.choices(list(slots(document)), k=2)
        value = json.loads(json.dumps(rng.choice([rng.choice(ODD), rng.choice(ODD), other[other_key]])))
        if rng.random() < 0.2:
            del parent[key]
        elif isinstance(parent, list) and rng.random() < 0.2:
            parent.insert(key, rng.choice([value, parent[key]]))
        else:
            parent[key] = value
    return json.dumps(document).encode()


def trial(rng, pairs, folder):
    """Damage one file of a pair. Returns what the checker said, and raises if anything is amiss."""
    documents, victim = rng.choice(pairs), rng.randrange(2)
    paths = [folder / "instance.json", folder / "certificate.json"]
    for count, (path, document) in enumerate(zip(paths, documents, strict=True)):
        path.write_bytes(damaged(rng, document) if count == victim else json.dumps(document).encode())
    report = checker.check_files(*paths)
    assert not STRAY.match(report.reason), report.reason
    assert report.reason.isascii() and report.reason.isprintable() and len(report.reason) < 600, report.reason
    if victim == 0:
        try:
            loaded, message = upe_ref.load(paths[0]), ""
        except upe_ref.InputError as error:
            loaded, message = None, str(error)
        invalid = report.reason.startswith(("the instance", "cannot read the instance"))
        assert invalid == (loaded is None), f"the checker: {report.reason}; the solver: {message or 'valid'}"
        if report:
            assert upe_ref.solve(loaded, engine="sat", decide_only=True).extendable == (
                report.verdict == "yes"
            )
    elif report:
        assert report.verdict == documents[1]["verdict"]
    return "verified" if report else "unreadable" if report.unreadable else "rejected"
