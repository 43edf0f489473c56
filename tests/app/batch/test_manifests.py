import codecs

import pytest

from topline.batch.manifests import folder_items, manifest_items, parse_manifest
from topline.batch.output_folder import check_id
from topline.core.errors import InputError


def rows(text):
    return [(item.id, item.text) for item in parse_manifest(text, "m") if not item.problem]


@pytest.mark.parametrize(
    "text",
    [
        "a|1, 2.|One, two.\nb|Three.\n",
        "a|One, two.|\r\n\r\nb | Three. \r\n",
        "wavs|id|text\nx|a.wav|One, two.\ny|b|Three.",
        '"a"|"One, two."\r"b"|"Three."',
        "a\tOne, two.\nb\tThree.\n\t\n",
        'a,"One, two.",,\nb,Three.,,\n,,,\n',
        "sep=;\nPrompts;;\nText;Speaker;ID\nOne, two.;x;a\nThree.;y;b\n",
        '{"id": "a", "text": "One, two."}\n\n\ufeff{"text": "Three.", "id": "b", "n": 1}\n',
    ],
)
def test_every_form_gives_the_same_items(text):
    items = parse_manifest(text, "m")
    assert [(i.id, i.text, i.problem) for i in items] == [
        ("a", "One, two.", ""),
        ("b", "Three.", ""),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "m").write_bytes(codecs.encode("café|A naïve “idea”.\r\n", encoding))
    assert [(i.id, i.text) for i in manifest_items(tmp_path / "m")] == [("café", "A naïve “idea”.")]


def test_quotation_marks_of_lj_speech_join_no_rows():
    assert rows('a|"Go, he said\nb|on\nc|and on."\nd|"No."|"No."') == [
        ("a", '"Go, he said'),
        ("b", "on"),
        ("c", 'and on."'),
        ("d", '"No."'),
    ]


def test_a_spreadsheets_quoting_is_undone():
    assert rows('a|"Say ""no""."\nb|"One.\nTwo."') == [("a", 'Say "no".'), ("b", "One.\nTwo.")]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("a|One.\nno bar\nb|Two.", "has no '|'"),
        ("a,One.\nx,Well, no.\nb,Two.", "3 cells"),
        ('{"id": "a", "text": "One."}\n{"id": "x"\n{"id": "b", "text": "Two."}', "not JSON"),
        (
            '{"id": "a", "text": "One."}\n{"id": 1, "text": 2}\n{"id": "b", "text": "Two."}',
            '"text"',
        ),
        ('{"id": "a", "text": "One."}\n[]\n{"id": "b", "text": "Two."}', '"id"'),
    ],
)
def test_a_bad_row_costs_no_other(text, problem):
    assert rows(text) == [("a", "One."), ("b", "Two.")]
    bad = parse_manifest(text, "m")[1]
    assert bad.place == "m, line 2"
    assert problem in bad.problem


@pytest.mark.parametrize("text", ["", "id|text\n", "Only prose.", '[{"id": "a", "text": "No."}]'])
def test_what_is_no_manifest_is_refused(text):
    with pytest.raises(InputError, match="no usable item"):
        parse_manifest(text, "m")


def test_a_folder_gives_its_texts_in_order(tmp_path):
    for name in ("b.TXT", "a.1.md", "c/d.ssml", ".e.txt", ".f/g.txt", "h.wav", "out/i.ssml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert [i.id for i in folder_items(tmp_path, without=tmp_path / "out")] == ["a.1", "b", "c/d"]


@pytest.mark.parametrize(
    "name",
    ["", "..", "../a", "a/../../b", "/a", "C:a", "a\\b", "a//b", "a/", ".a", "a\0", "é" * 200],
)
def test_unsafe_ids(name):
    with pytest.raises(InputError, match="the id"):
        check_id(name)
