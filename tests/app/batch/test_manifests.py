import codecs

import pytest

from topline.batch.manifests import folder_items, manifest_items, parse_manifest
from topline.batch.output_folder import check_id
from topline.core.errors import InputError, ToplineWarning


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


@pytest.mark.parametrize("text", ["", "id|text\n", "filename,transcript", '{"a": "No."}'])
def test_what_is_no_manifest_is_refused(text):
    with pytest.raises(InputError, match="no usable item"):
        parse_manifest(text, "m")


A, B = "The goose flew home, at last.", "When it rains, we stay in."
LAYOUTS = {
    "LJ Speech": "a|{A}|{A}\nb|{B}|{B}",
    "Piper, with speakers": "a|Anna|{A}\nb|Bob Smith|{B}",
    "Piper, with phoneme ids": "a.wav|{A}|1 0 41 0 2\nb.wav|{B}|1 0 35 0 2",
    "speaker last": "a|{A}|Dr. Anna Lee\nb|{B}|Bob",
    "speaker in words": "a|{A}|old man\nb|{B}|the young woman",
    "speaker number last": "a|{A}|0\nb|{B}|17",
    "duration last": "a\t{A}\t2.31\nb\t{B}\t1,9 s",
    "phones last": "a|{A}|ðə ɡˈuːs flˈuː hˈoʊm.\nb|{B}|wɛn ɪt ɹˈeɪnz.",
    "VITS": "/data/vctk/a.wav|67|{A}\n/data/vctk/b.wav|3|{B}",
    "VITS on Windows": "C:\\data\\a.WAV|{A}\nC:\\data\\b.WAV|{B}",
    "relative paths": "../wavs/a.wav|{A}\n../wavs/b.wav|{B}",
    "speaker and language": "./a.wav|anna|EN|{A}\n./b.wav|anna|EN|{B}",
    "Coqui": "audio_file|text|speaker_name\na.wav|{A}|anna\nb.wav|{B}|anna",
    "Common Voice": "client_id\tpath\tsentence_id\tsentence\tup_votes\tage\n"
    "f0\ta.mp3\t9c\t{A}\t2\t\nf0\tb.mp3\t8d\t{B}\t3\ttwenties",
    "Hugging Face CSV": 'file_name,transcription\na.wav,"{A}"\nb.wav,"{B}"',
    "Hugging Face JSON": '{{"file_name": "a.wav", "transcription": "{A}"}}\n'
    '{{"audio": {{"path": "b.wav"}}, "sentence": "{B}"}}',
    "NeMo": '{{"audio_filepath": "/d/a.wav", "duration": 2.3, "text": "{A}"}}\n'
    '{{"audio_filepath": "/d/b.wav", "duration": 1.9, "text": "{B}"}}',
    "a JSON list": '[\n {{"id": "a", "text": "{A}"}},\n {{"id": "b", "text": "{B}"}}\n]\n',
    "Festival": '( a "{A}" )\n( b "{B}" )',
    "pandas": ',File Name,Transcript\n0,a,"{A}"\n1,b,"{B}"',
    "an unknown id heading": "slug;Text\na;{A}\nb;{B}",
    "an unknown text heading": "file|english|speaker\na|{A}|Anna\nb|{B}|Bob",
    "a title with commas": 'Prompts, May 2024\n\nfilename,transcript\na,"{A}"\nb,"{B}"',
    "commas and no header": 'a,"{A}",Anna\nb,"{B}",Bob',
    "Excel's tabs": 'a\t"{A}"\r\nb\t"{B}"\r\n',
    "text first": "{A}|a.wav\n{B}|b.wav",
    "id last": "{A}|{A}|a.wav\n{B}|{B}|b.wav",
    "pasted from a chat": "```\na|{A}\nb|{B}\n```",
    "two files joined": "id|text\na|{A}\n\ufeffID|Text\nb|{B}",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_other_programs_manifests_work_as_they_are(layout):
    items = parse_manifest(LAYOUTS[layout].format(A=A, B=B), "m")
    assert [(i.id, i.text, i.problem) for i in items] == [("a", A, ""), ("b", B, "")]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "texts",
    [
        [A, B],
        ["Well, no.", "Hello, John.", "It cost 1,000 dollars."],
        ["No comma here.", "One; and two.", '"Go," he said.'],
        ["Only prose."],
        ['"Go on, he said', "and on, and on", 'and on," she wrote.'],
        ['It is the "spacing," that is, the gap.', "Besides those within,"],
        ["Some 1,000 came, or more."],
        ["In 1984, Anna left.", "However, I stayed."],
    ],
)
@pytest.mark.parametrize("heading", ["", "Sentence\n", "My prompts\n\ntext\n"])
def test_each_line_of_a_list_is_spoken_whole(texts, heading):
    numbered = [(f"{number:04}", text) for number, text in enumerate(texts, 1)]
    assert rows(heading + "\n\n".join(texts)) == numbered


def test_a_spreadsheets_single_column_loses_its_quotes():
    assert rows(f'"{A}"\r\nPlain.\r\n') == [("0001", A), ("0002", "Plain.")]


def test_ids_before_a_space_or_a_spaced_comma():
    assert rows(f"19-198-0000 {A}\n19-198-0001 {B}") == [("19-198-0000", A), ("19-198-0001", B)]
    assert rows("intro, One.\nend, Two.") == [("intro", "One."), ("end", "Two.")]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("written", "spoken"),
    [("Dr. Lee", "Doctor Lee"), ("$5", "five dollars"), ("FBI", "F B I"), ("1455", "Fourteen")],
)
def test_a_third_column_that_spells_out_the_second_is_read(written, spoken):
    assert rows(f"a|{written}|{spoken}") == [("a", spoken)]


def test_a_title_above_rows_without_a_header_is_left_out():
    with pytest.warns(ToplineWarning, match="above line 3 is taken for a title"):
        assert len(parse_manifest("Our prompts||\n||\na|One.|\nb|Two.|", "m")) == 2


def test_a_doubt_is_named_and_can_be_settled():
    with pytest.raises(InputError, match=r"column 2 \('Yes'\) or 3 \('Anna'\).*--text-column"):
        rows("a|Yes|Anna\nb|No|Bob")
    with pytest.warns(ToplineWarning, match="the last is read.*--text-column"):
        assert rows("a|Bonjour à tous.|Hello there.") == [("a", "Hello there.")]
    with pytest.warns(ToplineWarning, match="taken for an id"):
        assert rows("Intro, Hello.\nEnd, Goodbye.")[0] == ("Intro", "Hello.")
    assert [i.text for i in parse_manifest("a|Yes|Anna\nb|No|Bob", "m", "2")] == ["Yes", "No"]
    assert [i.text for i in parse_manifest("clip,fr,en\na,Oui,Yes", "m", "EN")] == ["Yes"]
    with pytest.raises(InputError, match="no column '9'"):
        parse_manifest("a|Yes", "m", "9")


def test_one_path_out_of_the_folder_is_not_excused_by_its_suffix():
    assert rows("a.wav|One.\n../b.wav|Two.")[1] == ("../b", "Two.")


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


@pytest.mark.parametrize(
    "row", ["x,When it rains, we stay in", "x,Hello, Anna.", "x,It cost 1,000 dollars."]
)
def test_a_text_that_an_unquoted_comma_cuts_short_is_refused(row):
    items = parse_manifest(f'id,text,notes\na,One.,slow\n{row}\nb,"Two, three", soft', "m")
    assert [item.text for item in items] == ["One.", "", "Two, three"]
    assert "cut short" in items[1].problem
    assert "double quotes" in items[1].problem


@pytest.mark.parametrize(
    "text",
    [
        "id, text, notes\na, When it rains, we stay in",
        "id,text,notes\na,When it rains,we stay in.",
        "id;text;notes\na;In Washington D.C.; we stay in",
    ],
)
def test_a_text_that_may_be_cut_short_is_reported(text):
    with pytest.warns(ToplineWarning, match="line 2: 'we stay in.?' is taken for the next column"):
        parse_manifest(text, "m")


@pytest.mark.parametrize("mark", [",", ", ", ";", "|", "\t"])
def test_a_stray_quotation_mark_swallows_no_row(mark):
    text = 'id,text\na,"Go he said\nb,Two.\nc,It is 6"\nd,Four.'.replace(",", mark)
    assert rows(text) == [("a", '"Go he said'), ("b", "Two."), ("c", 'It is 6"'), ("d", "Four.")]


def test_a_quoted_text_of_several_lines_is_still_one():
    assert rows('id,text\na,"One.\nWell, 1,000 came,\nor so."') == [
        ("a", "One.\nWell, 1,000 came,\nor so.")
    ]
    with pytest.warns(ToplineWarning, match="line 2 makes one item of several lines"):
        rows('text\n"Go on.\nAnd on."')


@pytest.mark.parametrize(
    "texts", [["Line", "Circle", "Square"], ["Dot", "Script", "Square"], ["Line, please", "Go on."]]
)
def test_a_list_may_start_with_a_word_that_also_names_a_column(texts):
    assert [text for _, text in rows("\n\n".join(texts))] == texts


def test_a_doubtful_header_of_a_list_is_named():
    with pytest.warns(ToplineWarning, match="'Line' on line 1 is spoken as an item"):
        assert len(rows(f"Line\n{A}\n{B}")) == 3
    with pytest.warns(ToplineWarning, match="'Sentence' on line 1 is taken for a header"):
        assert len(rows("Sentence\nClause\nWord")) == 2
