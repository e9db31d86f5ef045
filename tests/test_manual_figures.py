"""The manual's pictures and tables are what the product gives, and docs/algorithm.md is right about them."""

import json
import re

import pytest

import checker
import upe_ref
from docs.figures import draw
from upe_ref.paper.s5_records import spell
from upe_ref.paper.s6_program import final_record
from upe_ref.tracing.writer import record_entry, record_order

TEXT = " ".join(draw.PAGE.read_text(encoding="utf-8").split())


@pytest.fixture(scope="module")
def run():
    return draw.Run()


def table(run, region):
    return sorted(run.tables[region], key=record_order)


def test_the_pictures_are_up_to_date_and_all_are_shown(run):
    stored = {path.stem: path.read_text(encoding="utf-8") for path in draw.FOLDER.glob("*.svg")}
    assert stored == draw.pictures(run), "run `make manual-pictures`"
    pages = [draw.ROOT / "README.md", *draw.PAGE.parent.glob("*.md")]
    shown = re.findall(r"figures/([\w-]+)\.svg", "".join(page.read_text(encoding="utf-8") for page in pages))
    assert set(shown) == stored.keys()


def test_the_tables_are_up_to_date_and_all_are_shown(run):
    text = draw.PAGE.read_text(encoding="utf-8")
    assert text == draw.page(run), "run `make manual-pictures`"
    assert all(each in text for each in draw.tables(run).values())


@pytest.mark.parametrize("instance", draw.EXTENSIONS, ids=lambda path: path.name)
def test_each_pictured_extension_is_one(instance):
    assert checker.check_files(instance, draw.EXTENSIONS[instance]).verdict == "yes"


def test_the_strips_are_counted_rightly(run):
    plain = run.plain.face
    assert f"Our face has {len(plain.gates)} gates and {len(plain.strips)} strips" in TEXT
    assert f"here strip {plain.strips.index(run.plain.root) + 1}." in TEXT
    assert f"have become {len(run.tree.face.strips)}." in TEXT


def test_the_pictured_partial_solutions_have_the_records_that_the_page_names(run):
    assert run.record(run.under_r) in run.tables[run.under_r]
    assert f"here `{spell(run.record(run.under_r).word)}`" in TEXT
    assert run.record(run.lower) == table(run, run.lower)[3]  # L4
    assert run.record(run.under_b) == table(run, run.under_b)[3]  # R4
    assert str(run.record(run.under_b)) == (
        "(word A, placed {A, B}, routed {B->b, l->B, s->A}, Phi {{A->c, A->d}})"
    )
    assert final_record(run.tree) == table(run, run.tree.subtrees[-1])[0]  # F1


def test_only_r4_and_r5_survive_the_next_strip(run):
    (parent,) = (region for region in run.tree.subtrees if run.under_b in region.children)
    assert table(run, parent) == table(run, run.under_b)[3:]


def test_the_trace_has_the_same_table_under_the_name_that_the_page_gives(run):
    (problem,) = upe_ref.trace(run.instance, root=-1).to_json(rejected=False)["problems"]
    name = {"bottom": "r", "top": "b", "part": "whole", "piece": 4, "of": 4}
    (strip,) = (strip for strip in problem["strips"] if strip["name"] == name)
    assert strip["kind"] == "opposite-sided"
    assert strip["table"] == list(map(record_entry, table(run, run.under_b)))


def test_one_more_edge_makes_a_no():
    data = json.loads(draw.EXAMPLE.read_text())
    data["missing"]["edges"].append({"from": "r", "to": "c"})
    assert not upe_ref.solve(upe_ref.Instance.from_json(data), engine="paper", decide_only=True).extendable
