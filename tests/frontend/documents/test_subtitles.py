"""SubRip and WebVTT."""

import pytest
from made_documents import reading

import topline


def srt(*cues):
    return "".join(
        f"{number}\n00:00:{start:06.3f} --> 00:00:{start + 1:06.3f}\n{text}\n\n".replace(
            ".", ",", 2
        )
        for number, (start, text) in enumerate(cues, 1)
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (srt((1, "We went to see"), (2, "Mary\nat home.")), "We went to see Mary at home."),
        (
            srt((1, "Good morning"), (4, "Mary left"), (20, "Night")),
            "Good morning | Mary left ¶ Night",
        ),
        (srt((1, "- Who\n- <b>Me</b> &amp; you")), "Who | **Me and you"),
        (srt((1, '{\\an8}<font color="red"><i>♪ La la ♪</i></font>')), "La la"),
        (srt((1, "Count:"), (2, "42")), "Count: forty two"),
        (srt((1, "One."), (2, "Two.")).replace("\n\n", "\n").replace("\n", "\r\n"), "One. | Two."),
        ("\ufeff\n" + srt((1, "One."))[2:], "One."),
        (
            "WEBVTT - A title\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nNOTE no\nnot\n\n"
            "intro\n00:01.000 --> 00:03.000 align:start\n<v Ann Lee>Good <c.x>morning</c>.</v>\n",
            "Good morning.",
        ),
        (
            "WEBVTT\n\n00:01.000 --> 00:02.000\n \nwe<00:00:01.500><c> went</c>\n\n"
            "00:02.000 --> 00:03.000\nwe went\nhome<00:00:02.500><c> now</c>\n",
            "we went home now",
        ),
    ],
    ids=range(9),
)
def test_only_the_words_are_read(text, expected):
    assert reading(text) == reading(iter(text)) == expected


@pytest.mark.parametrize("text", ["1\n2\nGo.", "10:30 - 11:00 lunch", "WEB pages", "1\n\nGo."])
def test_other_text_is_not_taken_for_subtitles(text):
    assert reading(text) == reading(text, markup="text")


def test_each_cue_can_start_at_its_time():
    long = "The geese left the harbor on Monday. We stayed."
    text = srt((2, "Look at the"), (3.5, long), (6.4, "Yes."), (30, "Good night."))
    sentences = topline.analyze(text, cue_times=True)
    starts = {s.words[0].text: s.words[0].start_s for s in sentences if s.words[0].text != "We"}
    assert starts == pytest.approx({"Look": 2, "The": 3.5, "Yes": 6.4, "Good": 30}, abs=0.01)
    assert sentences[0].words[0].style.rate == 1 < sentences[1].words[0].style.rate
    again = topline.analyze(topline.read_json(topline.export(sentences, "json")))
    assert again[-1].words[0].start_s == pytest.approx(30, abs=0.02)


def test_a_cue_that_cannot_be_on_time_is_reported():
    with pytest.warns(topline.ToplineWarning, match="start late"):
        topline.analyze(srt((0, "so very many words " * 4), (1, "Next.")), cue_times=True)


def test_cue_times_need_cues():
    with pytest.raises(topline.InputError, match="no cues"):
        topline.analyze("Hello.", cue_times=True)


@pytest.mark.parametrize(
    "texts",
    [
        ["we went", "we went\nup the", "up the\nlong hill"],
        ["we went", "we went\nup the", "we went\nup the\nlong hill"],
        ["we", "we went", "we went up", "we went up\nthe long", "the long hill"],
        ["we went", "we went\n ", "we went\nup the", "up the", "up the\nlong hill"],
    ],
    ids=["two lines", "three lines", "word by word", "with a still between"],
)
def test_rolling_captions_say_each_word_once(texts):
    with pytest.warns(topline.ToplineWarning, match="repeated as the captions roll"):
        assert reading(srt(*enumerate(texts))) == "we went up the long hill"


def test_a_cue_too_short_for_speech_is_a_repeat():
    text = "1\n0:00:00,000 --> 0:00:02,000\nwe went\n\n2\n0:00:02,000 --> 0:00:02,010\nwe went\n"
    assert reading(text) == "we went"


def test_what_is_said_twice_is_read_twice():
    assert reading(srt(*enumerate(["Run!", "Run!", "Run!"]))) == "Run! | Run! | Run!"
    assert reading(srt(*enumerate(["Run", "Run home."]))).count("Run") == 2


@pytest.mark.parametrize(
    "ruby", ["<rt.small>no</rt>", "<rt><c.a>no</c> no</rt>", "<rp>(</rp><rt>no</rt>", "<rt.a.b>no"]
)
def test_ruby_text_is_silent_however_it_is_marked(ruby):
    text = f"WEBVTT\n\n00:01.000 --> 00:02.000\n<ruby.x>Tokyo{ruby}</ruby> is big.\n"
    assert reading(text) == "Tokyo is big."


def test_a_word_in_angle_brackets_is_no_tag():
    assert "sighs" in reading(srt((1, "<sighs> Fine.")))
