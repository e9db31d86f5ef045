"""Write an instance and the theorem about it for Coq. No other Python has to be trusted for a proof.

This file imports nothing of ours. The instance is JSON data in the format of certificates/format.md.
``python given.py < INSTANCE.json`` prints ``given``. With the argument yes or no, it prints all of Claim.v.
"""

import json
import re
import sys
from decimal import Decimal
from math import gcd
from typing import Any

NUMBER = re.compile(r"([+-]?[0-9]+)(?:/([0-9]+)|(?:\.([0-9]+))?(?:[eE]([+-]?[0-9]+))?)")
HEADER = """From Coq Require Import NArith QArith List.
From Upe Require Import Problem.
Import ListNotations.
"""


def claim_file(data: Any, extends: bool) -> str:
    """Return the text of Claim.v, which claims that the instance extends, or that it does not."""
    statement = "extendable given" if extends else "~ extendable given"
    return f"""{HEADER}
{given(data)}
Definition claim : Prop := {statement}.

(** The meaning of [claim] is fixed by now. Only the next line loads files that need not be trusted. *)
From Upe Require Evidence.

Theorem verdict : {statement}.
Proof. apply (Upe.Kernel.sound Upe.Evidence.argument given). vm_cast_no_check (eq_refl true). Qed.

(** A loaded file can hide a partly qualified name, but not a full one such as [Upe.Claim.claim]. *)
Definition claim_holds : Upe.Claim.claim := verdict.
Print Assumptions claim_holds.
"""


def given(data: Any) -> str:
    """Define ``given``. What is drawn comes before what is missing, each in the instance's order."""
    drawn, missing = data["drawn"], data["missing"]
    names = [*drawn["vertices"], *missing["vertices"]]
    index = {name: i for i, name in enumerate(names)}
    if len(index) != len(names):
        raise ValueError("two vertices have the same id")

    def edge(entry: Any, bends: str) -> str:
        tail, head = index[entry["from"]], index[entry["to"]]
        return f"{{| tail := N.to_nat {tail}; head := N.to_nat {head}; bends := {bends} |}}"

    places = [f"Some {point(p)}" for p in drawn["vertices"].values()] + ["None"] * len(missing["vertices"])
    vertices = [f"(* {i}: {comment(names[i])} *) {place}" for i, place in enumerate(places)]
    edges = [edge(e, f"Some {listed([point(p) for p in e.get('bends', [])], ' ')}") for e in drawn["edges"]]
    edges += [edge(e, "None") for e in missing["edges"]]
    line = "\n    "
    return f"""Definition given : instance := {{|
  vertices :=
   {listed(vertices, line)};
  edges :=
   {listed(edges, line)} |}}.
"""


def listed(items: list[str], space: str) -> str:
    """Write a list. A long one comes in pieces, since Coq's parser has a stack of limited depth."""
    pieces = ["[" + f";{space}".join(items[at : at + 500]) + "]" for at in range(0, len(items) or 1, 500)]
    return pieces[0] if len(pieces) == 1 else "(" + f" ++{space}".join(pieces) + ")"


def comment(name: str) -> str:
    """Escape a name for use in a comment, so that no quote, star, bracket or line break is left."""
    return re.sub(r"[^A-Za-z0-9 _.,:;/=+<>-]", lambda found: f"\\u{{{ord(found[0]):x}}}", name)


def point(pair: Any) -> str:
    x, y = pair
    return f"({rational(x)}, {rational(y)})"


def rational(value: object) -> str:
    """Write a coordinate in lowest terms. Decimal avoids Python's cap on digits, and rounds nothing."""
    text = str(Decimal(value)) if type(value) is int else str(value)
    parts = NUMBER.fullmatch(text)
    if parts is None:
        raise ValueError(f"{text[:60]!a} is not a number")
    whole, divisor, decimals, exponent = parts.groups("")
    shift = int(Decimal(exponent or "0")) - len(decimals)
    numerator = int(Decimal(whole + decimals)) * 10 ** max(shift, 0)
    denominator = int(Decimal(divisor or "1")) * 10 ** max(-shift, 0)
    if denominator == 0:
        raise ValueError(f"{text[:60]!a} has a zero denominator")
    common = gcd(numerator, denominator)
    return f"{integer(numerator // common)} # {integer(denominator // common)}"


def integer(value: int) -> str:
    """Write an integer. A long one is hexadecimal, since Coq reads a decimal numeral in quadratic time."""
    return str(value) if abs(value) < 10**30 else hex(value)


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["yes"], ["no"]):
        sys.exit("usage: python given.py [yes | no] < INSTANCE.json")
    instance = json.load(sys.stdin.buffer, parse_int=Decimal, parse_float=Decimal)
    print(claim_file(instance, sys.argv[1] == "yes") if sys.argv[1:] else given(instance), end="")
