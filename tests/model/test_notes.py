"""A note is a string for users, and keeps its kind for us wherever it travels."""

import json
import pickle

from upe_ref.model.notes import Note, Notes, Topic, warning


def test_a_note_survives_pickling_and_is_a_plain_string_in_json():
    note = warning("heights differ", Topic.EXACT_ONLY)
    back = pickle.loads(pickle.dumps(note))
    assert (back, back.is_warning, back.topic) == ("warning: heights differ", True, Topic.EXACT_ONLY)
    assert json.dumps([note]) == '["warning: heights differ"]'


def test_a_users_words_cannot_change_the_kind_of_a_note():
    notes = Notes()
    notes.add_about("left out", ["are no obstacle"])
    assert notes[0].topic is Topic.GENERAL
    assert Note("warning: a file's name").line() == "note: warning: a file's name"
