"""The library as a program that embeds it sees it."""

import dataclasses
import io
import itertools
import pickle
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import topline
from topline import InputError, Pipeline
from topline.cli import main
from topline.inputs.options import Options

TEXT = 'The goose flew over the lake. <mark name="m"/>Did it land?\n\nNobody saw it again.'
PIPELINE = Pipeline()


def run_python(code, folder=None):
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", textwrap.dedent(code)],
        cwd=folder,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_every_public_name_resolves_and_the_options_are_the_pipelines():
    names = [name for name in topline.__all__ if name != "FLUSH"]
    assert all(getattr(topline, name).__name__ == name for name in names)
    assert list(Options.__annotations__) == [field.name for field in dataclasses.fields(Pipeline)]


def test_streamed_equals_whole_and_each_chunk_tells_its_start():
    chunks, whole = list(PIPELINE.stream(io.StringIO(TEXT))), PIPELINE.say(TEXT)
    assert len(chunks) == 3
    assert b"".join(chunk.pcm16() for chunk in chunks) == whole.pcm16()
    assert tuple(word for chunk in chunks for word in chunk.words) == whole.words
    ends_s = np.cumsum([chunk.duration_s for chunk in chunks])
    assert [chunk.start_s for chunk in chunks] == pytest.approx([0, *ends_s[:-1]])
    assert chunks[1].marks == (topline.Mark("m", chunks[1].words[0].start_s),)


def test_threads_that_share_a_new_pipeline_get_the_same_samples():
    texts = ["Zorblax read the record.", "Is it 5 or 6?", "We *saw* them."]
    shared = Pipeline(jitter=True, voice="bdl")
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(shared.say, texts * 5))
    alone = [Pipeline(jitter=True, voice="bdl").say(text) for text in texts]
    assert [audio.pcm16() for audio in together] == [audio.pcm16() for audio in alone] * 5


def test_a_used_pipeline_pickles_as_its_options():
    constants = {"timing.final_pause_s": 1.0}
    pipeline = Pipeline(rate=1.3, constants=constants)
    expected = pipeline.analyze("Hello there.")
    constants.clear()
    saved = pickle.dumps(pipeline)
    assert len(saved) < 1000
    assert pickle.loads(saved).analyze("Hello there.") == expected
    assert set(pickle.loads(pickle.dumps(expected))) == set(expected)


@pytest.mark.parametrize("call", [topline.analyze, topline.say, topline.stream])
@pytest.mark.parametrize(
    ("text", "remedy"),
    [(b"Hi", "decode it"), (None, "give a str"), (7, "a str")],
)
def test_what_is_no_text_is_refused_at_once(call, text, remedy):
    with pytest.raises(InputError, match=remedy):
        call(text)


@pytest.mark.parametrize("pieces", [[b"Hi."], ["Hi.", None], [], ""])
def test_pieces_must_be_text_and_hold_words(pieces):
    with pytest.raises(InputError, match=r"no text|no words"):
        PIPELINE.analyze(pieces)


@pytest.mark.parametrize(
    "option",
    [
        {"rate": "2"},
        {"pitch": None},
        {"voice": None},
        {"accents": 3},
        {"constants": ["a=1"]},
        {"constants": {"timing.final_pause_s": None}},
        {"jitter": "no"},
        {"lexicon": {"a": "b"}},
        {"parser": object()},
        {"tune": "waltz"},
    ],
)
def test_a_bad_option_is_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        Pipeline(**option)


def test_a_tune_reaches_analyze(capsys):
    words = topline.analyze("They closed the bridge.", tune="question")[0].words
    assert (words[-1].accent, words[-1].tone) == ("L*", "H-H%")
    assert main(["analyze", "The bridge is closed.", "--tune", "question", "-f", "tobi"]) == 0
    assert "H-H%" in capsys.readouterr().out


def test_an_export_reads_back():
    sentences = PIPELINE.analyze("It rained, so we left.")
    written = topline.export(sentences, "json")
    assert topline.export(topline.read_json(written), "json") == written
    with pytest.raises(InputError, match="no analysis"):
        topline.export("It rained.", "json")
    with pytest.raises(InputError, match="through `analyze`"):
        topline.export(topline.edit(sentences[0], 0, accent="H*"), "json")
    with pytest.raises(InputError, match="as a str"):
        topline.read_json(Path("saved.json"))


def test_a_contour_is_sampled_without_sliding_into_pauses():
    contour = topline.Contour(1.0, 0.01, np.array([0, 100, 110, 0, 200.0]))
    times_s = [0.5, 1.004, 1.006, 1.015, 1.028, 1.04, 1.05]
    assert contour.at(times_s) == pytest.approx([0, 0, 100, 105, 0, 200, 0])


def test_use_beside_modules_of_the_same_names_touches_no_global_state(tmp_path):
    for name in ("frontend", "vocoder", "lexicon", "core", "prosody", "app"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text(f"OWN = {name!r}")
    run_python(
        """
        import logging, os, random, signal, sys, warnings
        from concurrent.futures import ThreadPoolExecutor
        import frontend, lexicon

        before = set(sys.modules)
        import topline
        assert not {"numpy", "spacy", "topline.core"} & (set(sys.modules) - before)

        import numpy as np

        def state():
            return (
                list(warnings.filters), warnings.showwarning, list(logging.root.handlers),
                logging.root.level, dict(os.environ), list(sys.path), np.geterr(),
                random.getstate(), np.random.get_state()[1].tobytes(),
                signal.getsignal(signal.SIGTERM), sys.getrecursionlimit(), os.getcwd(),
            )

        before = state()
        with ThreadPoolExecutor(4) as pool:
            audios = list(pool.map(lambda _: topline.say("Both work.", jitter=True), range(4)))
        assert all(np.abs(audio.samples).max() > 0.05 for audio in audios)
        assert state() == before

        import app, core, prosody, vocoder
        for module in (app, core, frontend, lexicon, prosody, vocoder):
            assert module.OWN == module.__name__
        """,
        tmp_path,
    )


def test_spacy_finds_the_component_without_loading_the_rest(tmp_path):
    run_python(
        """
        import sys, warnings
        with warnings.catch_warnings(action="ignore"):
            import spacy
        nlp = spacy.blank("en")
        loaded = {name for name in sys.modules if name.startswith("topline")}
        assert loaded == {"topline", "topline.spacy_component"}, loaded
        nlp.add_pipe("topline")
        assert nlp("It rained.")[1]._.tone == "L-L%"
        """,
        tmp_path,
    )


def test_the_component_and_an_export_have_the_default_voice():
    import spacy

    default = topline.Pipeline().voice
    assert spacy.blank("en").get_factory_meta("topline").default_config["voice"] == default
    assert f'"options": {{"voice": "{default}"}}' in topline.export(topline.analyze("Hi."), "json")


def test_an_export_stores_the_options_of_the_pipeline_that_is_given():
    pipeline = topline.Pipeline(voice="bdl")
    sentences = pipeline.analyze("Go on.")
    assert '"options": {"voice": "bdl"}' in topline.export(sentences, "json", pipeline=pipeline)
    with pytest.raises(topline.InputError, match="no Pipeline"):
        topline.export(sentences, "json", pipeline="bdl")


def test_the_groups_of_a_number_are_parted_by_a_pause():
    words = topline.analyze("Your card is 4000 1234 5678.")[0].words[3:]
    pauses_s = [after.start_s - word.end_s for word, after in itertools.pairwise(words)]
    assert [index for index, pause_s in enumerate(pauses_s) if pause_s > 0.1] == [3, 7]
