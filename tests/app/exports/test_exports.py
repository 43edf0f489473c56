"""Each export is read by a program that its users would give it to."""

import csv
import html
import io
import subprocess
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from command_line import topline  # noqa: F401

from support import need_module, need_program
from topline.core.phones import SYMBOLS
from topline.corpora import read_corpus
from topline.exports import FORMATS, export
from topline.exports.bip import movement_line
from topline.exports.mbrola import SAMPA
from topline.exports.written import tokens
from topline.pipeline import Pipeline
from topline.pipeline.editing import edit
from topline.prosody.ipo.from_labels import movements_of

# ruff: noqa: F811

TEXT = """“Dr. Lee sold it,” she said, for $6.

Because they felt excited about the news from the capital, all the visitors from the northern \
provinces went to the great hall. Did the FBI read it?"""
AWKWARD = 'He typed "a<b>c & d --> e" and {\\an8} then =1+1 or &lt; in\x1b item [2]: é.'


@pytest.fixture(scope="module")
def pipeline():
    return Pipeline()


@pytest.fixture(scope="module")
def analysis(pipeline):
    return pipeline.analyze(TEXT)


@pytest.fixture(scope="module")
def awkward():
    return Pipeline(markup="text").analyze(AWKWARD)


def written(sentences, format):
    return "".join(export(sentences, format))


def saved(sentences, format, folder):
    path = folder / f"speech.{format}"
    path.write_text(written(sentences, format), encoding="utf-8")
    return str(path)


def words_of(sentences):
    return [word for sentence in sentences for word in sentence.words]


def phones_of(sentences):
    return [phone for word in words_of(sentences) for phone in word.phones]


def praat_tiers(path):
    praat = need_module("parselmouth")
    grid, call = praat.read(path), praat.praat.call
    tiers = {}
    for tier in range(1, call(grid, "Get number of tiers") + 1):
        kind = "interval" if call(grid, "Is interval tier", tier) else "point"
        count = call(grid, f"Get number of {kind}s", tier)
        labels = [call(grid, f"Get label of {kind}", tier, i + 1) for i in range(count)]
        tiers[call(grid, "Get tier name", tier)] = list(filter(None, labels))
    return tiers


def test_praat_opens_the_textgrid(analysis, tmp_path):
    words = words_of(analysis)
    first = analysis[0].replace(words=(words[0].replace(initial_tone="%H"), *analysis[0].words[1:]))
    tiers = praat_tiers(saved([first, *analysis[1:]], "textgrid", tmp_path))
    assert tiers["sentences"] == [sentence.text for sentence in analysis]
    assert tiers["words"] == [word.text for word in words]
    assert tiers["syllables"][:2] == ["D AA1 K", "T ER0"]
    assert tiers["phones"] == [phone.symbol for phone in phones_of(analysis)]
    assert tiers["tones"] == ["%H", *(t for w in words for t in (w.accent, w.tone) if t)]
    assert tiers["breaks"] == [str(word.break_index) for word in words]


def test_eval_reads_the_textgrid_back(analysis, tmp_path):
    need_module("praatio")
    [utterance] = read_corpus(saved(analysis, "textgrid", tmp_path))
    assert utterance.text.split() == TEXT.split()
    ours, theirs = words_of(analysis), utterance.words
    assert [(w.text, w.phones, bool(w.prominence)) for w in theirs] == [
        (w.text, w.phones, bool(w.accent)) for w in ours
    ]
    assert [w.ends_phrase for w in theirs[:-1]] == [w.break_index >= 3 for w in ours[:-1]]


def test_praat_resynthesises_flat_speech_with_the_pitchtier(pipeline, tmp_path):
    praat = need_module("parselmouth")
    call, text = praat.praat.call, "Will Mary learn the melody? I know Leo will."
    analysis, flat = pipeline.analyze(text), Pipeline(contour="flat").say(text)
    sound = praat.Sound(flat.samples.astype(float), flat.sample_rate)
    tier = praat.read(saved(analysis, "pitchtier", tmp_path))
    manipulation = call(sound, "To Manipulation", 0.01, 75, 600)
    call([manipulation, tier], "Replace pitch tier")

    def error_st(speech):
        pitch = speech.to_pitch()
        heard, wanted = (
            pitch.selected_array["frequency"],
            sum(s.f0.at(pitch.xs()) for s in analysis),
        )
        both = (heard > 0) & (wanted > 0)
        assert both.sum() > 100
        return np.median(np.abs(12 * np.log2(heard[both] / wanted[both])))

    assert error_st(call(manipulation, "Get resynthesis (overlap-add)")) < 0.3 < error_st(sound)


def test_pho_has_every_phone_with_its_time_and_pitch(analysis):
    assert all(symbol in SAMPA or symbol[:-1] in SAMPA for symbol in SYMBOLS)
    rows = [line.split() for line in written(analysis, "pho").splitlines() if line[0] != ";"]
    assert [row[0] for row in rows[:6]] == ["_", "d", "A", "k", "t", "r="]
    assert rows[-1][0] == "_"
    edges_ms = np.cumsum([0, *(int(row[1]) for row in rows)])
    assert edges_ms[-1] == round(1000 * analysis[-1].end_s)
    spoken = [(row, ms) for row, ms in zip(rows, edges_ms, strict=False) if row[0] != "_"]
    assert [ms for _, ms in spoken] == [round(1000 * p.start_s) for p in phones_of(analysis)]
    for (_, length_ms, percent, hz, *_), start_ms in spoken:
        time_s = (start_ms + int(length_ms) * int(percent) / 100) / 1000
        assert int(hz) == pytest.approx(max(s.f0.at([time_s])[0] for s in analysis), abs=1)


def test_nnmnkwii_reads_the_labels_and_answers_questions(analysis, tmp_path):
    hts, merlin = need_module("nnmnkwii.io.hts"), need_module("nnmnkwii.frontend.merlin")
    labels = hts.load(saved(analysis, "hts", tmp_path))
    assert labels.start_times == [0, *labels.end_times[:-1]]
    assert labels.end_times[-1] == round(analysis[-1].end_s * 1e7)
    questions = tmp_path / "questions.hed"
    questions.write_text('QS "pause" {*-pau+*}\nCQS "words" {+(\\d+)-}\nCQS "accent" {-(\\d+)-}\n')
    answers = merlin.linguistic_features(labels, *hts.load_question_set(str(questions)))
    assert (answers[:, 0] == 0).sum() == len(phones_of(analysis))
    assert answers[-1, 1] == len(analysis[-1].words)


def test_the_labels_are_those_of_festival_for_the_same_accents(tmp_path):
    pipeline = Pipeline(preset="even")
    text, path = "The goose flew, and the farmer ran.", tmp_path / "festival.lab"
    script = f"""(begin (voice_cmu_us_slt_arctic_hts)
        (hts_dump_feats (SynthText "{text}") hts_feats_list "{path}"))"""
    subprocess.run([need_program("festival"), "-b", script], check=True, capture_output=True)
    [sentence] = pipeline.analyze(text)
    for index, word in enumerate(sentence.words):
        level = 4 if word.punctuation else 1
        sentence = edit(sentence, index, accent="H*" if word.content else None, break_index=level)
    [sentence] = pipeline.analyze([sentence])
    words = list(sentence.words)  # Festival has no weak form of "and"
    words[3] = words[3].replace(
        phones=(words[3].phones[0]._replace(symbol="AE1"), *words[3].phones[1:])
    )
    ours = written([sentence.replace(words=tuple(words))], "hts").split()[2::3]
    assert ours == path.read_text().split()[2::3]


def labels_of(sentences):
    return [
        (token.text, any(w.accent for w in token.words), max(token.words[-1].break_index, 2))
        for sentence in sentences
        for token in tokens(sentence)
    ]


def test_ssml_keeps_the_written_text_and_carries_the_labels_back(pipeline, analysis):
    first = edit(edit(analysis[0], "it", accent="H*"), "Lee", break_index=3)
    edited = pipeline.analyze([edit(first, "sold", accent=None), *analysis[1:]])
    document = written(edited, "ssml")
    root = ElementTree.fromstring(document)
    assert (root.tag, root.get("version")) == ("{http://www.w3.org/2001/10/synthesis}speak", "1.1")
    assert "".join(root.itertext()).split() == TEXT.split()
    assert [len(paragraph) for paragraph in root] == [1, 2]
    assert labels_of(pipeline.analyze(document)) == labels_of(edited)


def test_ssml_carries_styles_marks_and_pauses(pipeline):
    analysis = pipeline.analyze("""<speak><break time="1s"/>Go <voice name="bdl">
        <prosody rate="80%" volume="-6dB" pitch="+2st" range="+50%">far</prosody></voice>
        <break time="300ms"/><mark name='a"&lt;'/><break time="200ms"/> now.</speak>""")
    [before], [after] = analysis, pipeline.analyze(written(analysis, "ssml"))
    assert [w.style.replace(emphasis=None) for w in after.words] == [w.style for w in before.words]
    _, far, now = after.words
    assert after.words[0].start_s == 1
    assert now.start_s - far.end_s == pytest.approx(0.5)
    assert after.marks == (('a"<', pytest.approx(far.end_s + 0.3)),)


def test_espeak_speaks_the_ssml_and_obeys_its_breaks(pipeline, analysis, tmp_path):
    def espeak(sentences, *flags):
        command = [need_program("espeak-ng"), "-m", "-f", saved(sentences, "ssml", tmp_path)]
        return subprocess.run([*command, *flags], check=True, capture_output=True).stdout

    phonemes = espeak(analysis, "-q", "-x").decode().translate(str.maketrans("", "", "',_!: \n"))
    assert "d0kt3lisoUld" in phonemes
    assert "sIksd0l3z" in phonemes
    assert "d0t" not in phonemes
    paused = pipeline.analyze([edit(analysis[0], "Lee", break_index=4, pause_s=2)])
    usual, longer = (len(espeak(each, "--stdout")) / 44100 for each in (analysis[:1], paused))
    assert usual > 1.5
    assert longer - usual == pytest.approx(2, abs=0.5)


def srt_cues(sentences):
    cues = need_module("srt").parse(written(sentences, "srt"))
    return [(c.start.total_seconds(), c.end.total_seconds(), c.content) for c in cues]


def vtt_cues(sentences):
    def seconds(clock):
        return float(np.dot([float(part) for part in clock.split(":")], [3600, 60, 1]))

    cues = need_module("webvtt").from_string(written(sentences, "vtt"))
    return [(seconds(c.start), seconds(c.end), html.unescape(c.text)) for c in cues]


@pytest.mark.parametrize("cues_of", [srt_cues, vtt_cues])
def test_subtitles_are_the_written_text_in_readable_phrases(analysis, awkward, cues_of):
    cues = cues_of(analysis)
    assert " ".join(text for *_, text in cues).split() == TEXT.split()
    assert all(a[0] < a[1] <= b[0] for a, b in pairwise(cues))
    assert all(text.count("\n") < 2 and max(map(len, text.split("\n"))) <= 42 for *_, text in cues)
    onsets = {s.words[phrase.start].start_s for s in analysis for phrase in s.phrases()}
    assert {round(start_s, 3) for start_s, *_ in cues} <= onsets
    shown = " ".join(text for *_, text in cues_of(awkward))
    assert shown.replace("\u2060", "").split() == AWKWARD.replace("\x1b", "").split()


def test_subtitles_drop_markup_and_wait_through_pauses(pipeline):
    text = '<speak>The <sub alias="big web">WWW</sub> &amp; <break time="4s"/><w>I</w>.</speak>'
    first, second = srt_cues(pipeline.analyze(text))
    assert (first[2], second[2]) == ("The WWW &", "I.")
    assert second[0] - first[1] > 3


def test_csv_has_a_row_for_each_word(analysis):
    rows = list(csv.DictReader(io.StringIO(written(analysis, "csv"))))
    assert [(row["word"], float(row["end"]), row["accent"] or None) for row in rows] == [
        (word.text, word.end_s, word.accent) for word in words_of(analysis)
    ]
    assert (rows[0]["written"], rows[-1]["sentence"]) == ("Dr.", "3")
    assert all(100 < float(r["f0_min"]) <= float(r["f0_mean"]) <= float(r["f0_max"]) for r in rows)


def test_users_text_stays_text(awkward, tmp_path):
    clean = AWKWARD.replace("\x1b", "")
    assert not any("\x1b" in written(awkward, format) for format in FORMATS)
    assert " ".join(praat_tiers(saved(awkward, "textgrid", tmp_path))["sentences"]) == clean
    spoken = "".join(ElementTree.fromstring(written(awkward, "ssml")).itertext())
    assert "".join(spoken.split()) == "".join(clean.split())
    cells = [cell for row in csv.reader(io.StringIO(written(awkward, "csv"))) for cell in row]
    assert "'=" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    assert not any(s in text for *_, text in srt_cues(awkward) for s in ("<b>", "-->", "{\\"))


@pytest.mark.parametrize("format", sorted(set(FORMATS) - {"textgrid", "pitchtier"}))
def test_a_sentence_is_written_before_the_next_is_asked_for(analysis, format):
    remaining = iter(analysis)
    assert next(export(remaining, format))
    assert len(list(remaining)) == len(analysis) - 1


def test_bip_follows_the_seed_and_the_rate(topline):
    text, printed = "If *cats* sleep, dogs bark; old men, young women, and children sing.", set()
    for seed in range(6):
        options = ("--seed", seed, "--rate", 1.5)
        [sentence] = Pipeline(seed=seed, rate=1.5).analyze(text)
        shown = topline("analyze", text, *options, "-f", "bip").out
        assert shown.splitlines()[1] == movement_line(*movements_of(sentence, seed=seed, rate=1.5))
        Path("a.jsonl").write_text(topline("analyze", text, *options, "-f", "json").out)
        assert topline("render", "a.jsonl", "-f", "bip").out == shown
        printed.add(shown)
    assert len(printed) > 1
