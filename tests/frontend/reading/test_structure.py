"""Headings, items and scenes. In an outline, # is a heading, - an item and § opens a scene."""

import io

import pytest
from made_documents import docx, epub, paragraph, reading

from topline import Pipeline
from topline.exports.json_lines import json_lines
from topline.exports.json_reader import read_json
from topline.frontend.reading import read
from topline.inputs.document import Document

SIGNS = {"": "", "heading": "#", "item": "-"}


def outline(source):
    """The first word of each sentence."""
    return " ".join("§" * s.opens_scene + SIGNS[s.kind] + s.words[0].text for s in read(source))


def page(body):
    return f"<html><body>{body}</body></html>"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# Tides\nThey turn. We wait.", "#Tides They We"),
        ("## Why? And how?\n\nSo.", "#Why #And So"),
        ("Tides, and what they bring.\n=====\n\nThey turn.", "#Tides They"),
        ("Tides\n---\nThey turn.", "#Tides They"),
        ("They turn.\n---\nWe wait.", "They §We"),
        ("The long road\n\nIt began here.", "#The It"),
        ("CHAPTER IV. The Ford\n\nIt began here.", "#CHAPTER #The It"),
        ("CHAPTER ONE\nSnow fell.", "#CHAPTER Snow"),
        ("Part two was better. We left.", "Part We"),
        ("Good morning", "Good"),
        ('"Good morning"\n\nShe left.', "Good She"),
        ("Bring these:\n\n- Rope. A long one.\n- Nails\n\nThen go.", "Bring -Rope -A -Nails Then"),
        ("Buy:\nmilk\nbrown bread", "Buy -milk -brown"),
        ("| a | b |\n|---|---|\n| c | d |\n\nDone.", "-a -c Done"),
        ("Run:\n\n```\nmake\n---\nstop\n```\n\nDone.", "Run -make -stop Done"),
        ("Run:\n\n~~~sh\nmake\n~~~\n\nDone.", "Run -make Done"),
        (
            "One. <hr> Two. <h2>Three</h2> Four. <ul><li>Five</li></ul>",
            "One §Two #Three Four -Five",
        ),
        ("---\n\nWe woke.", "We"),
        ("We slept.\n\n***\n\n# Dawn\n\nWe woke.", "We §#Dawn We"),
        (
            page("<h1>Tides</h1><p>So.</p><hr><p>Next.</p><ul><li>Rope</ul>"),
            "#Tides So §Next -Rope",
        ),
        ("<speak><p>Good morning</p><p>Come in</p></speak>", "Good Come"),
        (
            "1\n00:00:01,000 --> 00:00:02,000\nHello\n\n2\n00:00:09,000 --> 00:00:10,000\nGo.",
            "Hello Go",
        ),
    ],
)
def test_each_sentence_has_its_kind_however_the_text_arrives(text, expected):
    assert outline([text]) == outline(iter(text)) == expected


@pytest.mark.parametrize(
    "ornament",
    ["* * *", "___", "#", "*", "⁂", "§ § §", "❦", "0o0", "~oOo~", "XxXxX", "-x-", "<>*<>"],
)
def test_an_ornament_is_silent_and_opens_a_scene_in_every_reader(ornament):
    parts = ["Night fell.", ornament.replace("<", "&lt;"), "Day came."]
    marked_up = "".join(f"<p>{part}</p>" for part in parts)
    books = epub({"a.xhtml": marked_up}), docx("".join(map(paragraph, parts)))
    texts = [f"Night fell.\n\n{ornament}\n\nDay came."], [page(marked_up)]
    for source in (*texts, *(Document(io.BytesIO(book)) for book in books)):
        assert outline(source) == "Night §Day"


@pytest.mark.parametrize("line", ["xoxo", "000", "0.0", "0x0", "XXX", "Oo", "§ 4", "(x)"])
def test_what_is_no_ornament_is_spoken(line):
    found = outline([f"Night fell.\n\n{line}\n\nDay came."])
    assert len(found.split()) == 3
    assert "§" not in found


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("## V\nGo.", "five ¶ Go."),
        ("# IV: The Ford", "four: The Ford"),
        ("# VI The Ford", "six The Ford"),
        ("Go.\n\nX\n\nStop.", "Go. ¶ ten ¶ Stop."),
        (page("<h2>I</h2><p>Go.</p>"), "one ¶ Go."),
        ("# XXXIX\n# XL", "thirty nine ¶ forty"),
        ("# III Rain\n# IV Snow", "three Rain ¶ four Snow"),
        ("# I Am Here", "I Am Here"),
        ("# X Marks It", "X Marks It"),
        ("# C\nGo.", "C ¶ Go."),
        ("# H\n# I", "H ¶ I"),
        ("- V\n\nGo.", "V ¶ Go."),
    ],
)
def test_a_roman_numeral_in_a_heading(text, expected):
    assert reading([text]) == expected


def test_the_json_keeps_the_structure_and_rules_can_ask_for_it(tmp_path):
    rules = tmp_path / "mine.txt"
    kinds = {"heading": 2, "item": 3, "opens-scene": 4}
    rules.write_text(
        "topline rules 1\n"
        + "".join(f"rule my-{k}\nmatch: [sentence={k}] $\npause: {s}\n" for k, s in kinds.items())
    )
    sentences = Pipeline(rules=rules).analyze("# Tides\n\n- Rope\n\n***\n\nWe woke. We left.")
    assert [round(s.end_s - s.words[-1].end_s) for s in sentences[:3]] == [2, 3, 4]
    lines = list(json_lines(sentences))
    assert '"kind"' not in lines[-1]
    again = read_json("".join(lines))
    assert [(s.kind, s.opens_scene) for s in again] == [(s.kind, s.opens_scene) for s in sentences]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Call [[Staff/Bo Ek|Bo]] now.", "Call Bo now."),
        ("See [[Tides]] and [[Notes/Moon#Phases]].", "See Tides and Moon Phases."),
        ("See [[Tides#^a1b2]].", "See Tides."),
        ("Here ![[map 2.jpg]] it is.", "Here it is."),
        ("| [[Tides\\|tide]] | moon |", "tide, moon"),
        ("Ask [[Dr. Ek|the doctor]] first.", "Ask the doctor first."),
        ("Use x[[i]] here.", "Use x ((i) here."),
    ],
)
def test_wiki_links(text, expected):
    assert reading([text]) == reading(iter(text)) == expected


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("‘Nothin’ doin’ here,’ he said.", 3),
        ("'Give 'im the rope,' she said.", 4),
        ("‘’Twas a dream,’ she said.", 3),
        ("'The boys' Latin is poor,' he said.", 5),
        ("'Ol' Tom an' me went,' he said.", 5),
        ("'Cats' and 'dogs' are nouns.", 2),
        ("The word 'bus' is short, he said.", 1),
        ("'Run,' he said, 'an' don't stop.'", 4),
    ],
)
def test_single_quotation_marks_survive_apostrophes(text, quoted):
    assert sum(word.quoted for sentence in read([text]) for word in sentence.words) == quoted
