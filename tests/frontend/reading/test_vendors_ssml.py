"""What Azure and Amazon add to SSML, or mean otherwise."""

from itertools import pairwise

import pytest
from made_documents import reading

import topline
from topline import ToplineWarning
from topline.core.errors import NotationError
from topline.frontend.reading import read

pytestmark = pytest.mark.filterwarnings("error")

AZURE = '<speak xmlns:mstts="https://www.w3.org/2001/mstts">{}</speak>'


def words(text):
    return [word for sentence in read(text) for word in sentence.words]


def style(attribute, document=AZURE):
    return words(document.format(f"<prosody {attribute}>Go</prosody>"))[0].style


@pytest.mark.parametrize(
    ("bare", "signed"),
    [
        ('rate="10%"', 'rate="+10%"'),
        ('rate="0.00%"', ""),
        ('rate="-100%"', 'rate="-50%"'),
        ('volume="0%"', ""),
        ('volume="50%"', 'volume="+50%"'),
        ('pitch="50%"', 'pitch="+50%"'),
        ('range="20%"', 'range="+20%"'),
        ('contour="(0%,10%) (50%, 60%)"', 'contour="(0%,+10%) (50%,+60%)"'),
        ('rate="1.5"', 'rate="150%"'),
    ],
)
def test_in_azures_documents_a_bare_percentage_is_a_change(bare, signed):
    assert style(bare) == style(signed, "<speak>{}</speak>")


def test_a_document_is_also_known_by_its_voice():
    with pytest.warns(ToplineWarning, match="no voice"):
        found = style('rate="10%"', '<speak><voice name="en-GB-RyanNeural">{}</voice></speak>')
    assert found.rate == pytest.approx(1.1)


def test_elsewhere_it_is_a_share_unless_it_is_nothing():
    plain = "<speak>{}</speak>"
    assert style('rate="80%"', plain).rate == 0.8
    assert style('rate="0%" volume="0%" pitch="0%"', plain) == style("", plain)
    with pytest.warns(ToplineWarning, match=r'write "\+10%"'):
        assert style('rate="10%"', plain).rate == 0.1


def test_a_bookmark_is_a_mark():
    (sentence,) = topline.analyze(AZURE.format('Sell <bookmark mark="Rose"/>roses.'))
    assert [tuple(mark) for mark in sentence.marks] == [("Rose", sentence.words[1].start_s)]


def silences(**times):
    return "".join(
        f'<mstts:silence type="{kind.replace("_", "-")}" value="{time}"/>'
        for kind, time in times.items()
    )


def test_exact_silences_are_the_whole_pause_within_their_voice():
    tags = silences(Leading_exact="1s", Sentenceboundary_exact="2s", Comma_exact="50ms")
    tags += silences(Leading="9s", Semicolon_exact="700ms", Tailing_exact="3s")
    text = AZURE.format(f"<voice>{tags}One, two; three. Four.</voice><voice>Five, six.</voice>")
    found = [word for sentence in topline.analyze(text) for word in sentence.words]
    pauses = [after.start_s - word.end_s for word, after in pairwise(found)]
    assert [found[0].start_s, *pauses[:4]] == pytest.approx([1, 0.05, 0.7, 2, 3], abs=0.006)
    assert found[4].request.pause_s is None


def test_other_silences_add_to_a_sentences_pause():
    text = AZURE.format(silences(Sentenceboundary="200ms", Tailing="99s") + "One. Two.")
    assert [word.request.pause_s for word in words(text)] == pytest.approx([0.6, 20.4])


@pytest.mark.parametrize("tags", [silences(Middle="1s"), silences(Leading="soon")])
def test_a_silence_that_cannot_be_made_is_reported(tags):
    with pytest.warns(ToplineWarning, match="silence> is ignored"):
        assert reading(AZURE.format(tags + "Go.")) == "Go."


@pytest.mark.parametrize(
    ("kind", "format", "text", "expected"),
    [
        ("time", "hms24", "14:10:30", "fourteen ten and thirty seconds"),
        ("time", "hms24", "08:15", "eight fifteen"),
        ("time", "hms24", "17:00", "seventeen hundred"),
        ("time", "hms12", "1:14:32", "one fourteen and thirty two seconds"),
        ("time", "hms12", "4:00am", "four AM"),
        ("time", "hms24Z", "13:05:09 UTC", "thirteen oh five and nine seconds UTC"),
        ("duration", "", "02:18:01", "two hours eighteen minutes and one second"),
        ("duration", "hms", "00:05:30", "five minutes and thirty seconds"),
        ("duration", "hm", "01:18", "one hour and eighteen minutes"),
        ("duration", "ms", "01:18.5", "one minute and eighteen point five seconds"),
        ("duration", "hh:mm", "2:00", "two hours"),
        ("duration", "", "P1DT30M", "one day and thirty minutes"),
    ],
)
def test_times_and_durations(kind, format, text, expected):
    said = f'<speak><say-as interpret-as="{kind}" format="{format}">{text}</say-as></speak>'
    assert reading(said) == expected


@pytest.mark.parametrize(
    ("word", "role", "sense"),
    [
        ("bass", "SENSE_1", "bass_corp"),
        ("bass", "DEFAULT", "bass"),
        ("minute", "SENSE_1", "minute_adj"),
        ("row", "SENSE_1", "row_2"),
        ("the", "DT", None),
        ("goose", "DEFAULT", None),
    ],
)
def test_amazons_word_senses(word, role, sense):
    assert words(f'<speak><w role="amazon:{role}">{word}</w></speak>')[0].request.sense == sense


@pytest.mark.parametrize(
    ("mathml", "latex"),
    [
        ("<msup><mi>y</mi><mn>2</mn></msup><mo>&#x2212;</mo><mn>1</mn>", "y^2 - 1"),
        ("<mfrac><mi>a</mi><msqrt><mi>b</mi></msqrt></mfrac>", r"\frac{a}{\sqrt{b}}"),
        ("<mn>2</mn><mo>&InvisibleTimes;</mo><mover><mi>x</mi><mo>¯</mo></mover>", r"2\bar{x}"),
        ("<apply><plus/><apply><power/><ci>y</ci><cn>2</cn></apply><pi/></apply>", r"y^2 + \pi"),
        ("<apply><sin/><ci>x</ci></apply>", r"\sin(x)"),
        ("<mi>f</mi><mfenced><mi>x</mi></mfenced><mspace/>", "f(x)"),
        ('<semantics><mi>x</mi><annotation encoding="text/plain">no</annotation></semantics>', "x"),
    ],
)
def test_mathml_is_said_as_its_formula(mathml, latex):
    text = f"<speak>So <math>\n{mathml}\n</math> grows.</speak>"
    assert reading(text) == reading(rf"So $${latex}$$ grows.")


@pytest.mark.parametrize("text", ["<math><mi>x</mi>", "<math><mi>x</math></speak>"])
def test_broken_mathml_is_refused(text):
    with pytest.raises(NotationError, match="close"):
        reading("<speak>" + text)


def test_pollys_g_is_the_plain_letter():
    sentences = topline.analyze('<speak><phoneme ph="ɡuːs">goose</phoneme></speak>')
    assert 'ph="ˈgus"' in topline.export(sentences, "ssml-polly")
