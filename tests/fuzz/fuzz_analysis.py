"""Fuzz targets for saved analyses, the notations of Pierrehumbert and ToBI, and corpora."""

import functools
import json
import random
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

import topline
from topline.corpora import read_corpus
from topline.exports import FORMATS, export
from topline.exports.json_reader import read_json
from topline.exports.json_schema import SCHEMA_PATH
from topline.notation import comments, pierrehumbert, tobi
from topline.notation.edited_words import with_own_phones

ROOT = Path(__file__).resolve().parents[2]
MOST_SPOKEN_CHARS = 3000
LONGEST_RENDERED_S = 5

pipeline = functools.cache(topline.Pipeline)


def example(name):
    return (ROOT / "docs" / "examples" / name).read_text(encoding="utf-8")


def short_records():
    """The stored sample, with so little F0 that most changes fall elsewhere."""
    for line in (ROOT / "tests/app/exports/data/analysis-1.jsonl").read_text().splitlines():
        record = json.loads(line)
        record["f0"] |= {"step": 0.1, "hz": record["f0"]["hz"][::20]}
        yield json.dumps(record)


def check_exports(sentences):
    written = {name: "".join(export(sentences, name)) for name in FORMATS}
    assert all(text.encode() for text in written.values())
    ElementTree.fromstring(written["ssml"])
    try:
        read = read_json(written["json"])
    except topline.ToplineError as error:
        raise AssertionError("our own JSON was refused") from error
    assert [sentence.f0 for sentence in read] == [sentence.f0 for sentence in sentences]
    assert "".join(export(read, "hts")) == written["hts"]


def check_json(text):
    sentences = read_json(text)
    check_exports(sentences)
    if sentences[0].end_s - sentences[0].start_s < LONGEST_RENDERED_S:
        assert np.isfinite(pipeline().synthesize(sentences[0])).all()
    check_exports(pipeline().analyze(with_own_phones(sentences, redraw=True)))


def check_json_fields(text):
    """The text only seeds changes to fields, which reach further than changes to characters."""
    rng = random.Random(text.encode(errors="replace"))
    definitions = json.loads(SCHEMA_PATH.read_text())["$defs"]
    record = json.loads(next(short_records()))
    for _ in range(rng.randint(1, 4)):
        holder, part = rng.choice(record["words"]), rng.choice(("word", "word", "style", "request"))
        holder = holder if part == "word" else holder.setdefault(part, {})
        name, field = rng.choice(list(definitions[part]["properties"].items()))
        extremes = [field[key] for key in ("minimum", "maximum") if key in field]
        if name not in ("style", "request"):
            others = [None, True, 1, "", text[:30], [], [0, 0], [2, 900]]
            holder[name] = rng.choice(field.get("enum") or extremes or others)
    check_json(json.dumps(record))


def check_tobi(text):
    assert len(comments.blanked(text)) == len(comments.blanked_in_bip(text)) == len(text)
    assert tobi.recognises(text) in (True, False)
    check_exports(tobi.sentences(text[:MOST_SPOKEN_CHARS], pipeline()))


def check_formula(text, year):
    assert pierrehumbert.year_of(text) in (None, "1979", "1981")
    drawer = pipeline(contour=pierrehumbert.CONTOURS[year])
    check_exports(pierrehumbert.sentences(text[:MOST_SPOKEN_CHARS], year, drawer)[0])


def check_corpus(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "corpus"
        path.write_bytes(text.encode(errors="surrogatepass"))
        assert all(utterance.words for utterance in read_corpus(path))


TARGETS = {
    "json": (check_json, list(short_records())),
    "json_fields": (check_json_fields, ['a "b" <c> & --> d']),
    "tobi": (
        check_tobi,
        [example("tobi.txt"), "[ToBI 1] Go[%H L+H* 0.5 L- /3 =G.OW1], $5[H*]. # a"],
    ),
    "formula_1979": (
        functools.partial(check_formula, year="1979"),
        [example("pierrehumbert-1979-formula-1.txt")],
    ),
    "formula_1981": (
        functools.partial(check_formula, year="1981"),
        [example("pierrehumbert-1981-formula-1.txt"), example("pierrehumbert-1981-tunes.txt")],
    ),
    "corpora": (
        check_corpus,
        [
            example("tiny-corpus.txt")[:400],
            'Title\nword;accent;boundary\n"<file>";a;\n"Go";2;0\n";";NA;NA\n;;\n',
            "# Nuclei\nShut the GATE, Tom.\nWho rang? *Paul* rang.\n",
            '{"id": "a-1", "text": "Go.", "words": [{"text": "go", "phones": [["G", 0, 0.1]]}]}',
            "".join(export(read_json(next(short_records())), "textgrid")),
        ],
    ),
}
