import warnings

import pytest

from topline.core.errors import InputError, NotationError, ToplineWarning
from topline.core.markup import SILENT_DB, Pitch, Style
from topline.frontend.reading import read

pytestmark = pytest.mark.filterwarnings("error::topline.core.errors.ToplineWarning")


def sentences_of(body):
    return list(read([f"<speak>{body}</speak>"]))


def words_of(body):
    return [word for sentence in sentences_of(body) for word in sentence.words]


def spoken(body):
    return " ".join(word.text for word in words_of(body))


@pytest.mark.parametrize(
    "text",
    [
        '\ufeff <?xml version="1.0"?>\r\n<!-- a > b --><speak>you &amp; <s>me</s></speak>\n',
        '<!DOCTYPE speak PUBLIC "-//W3C//DTD" "x.dtd"><speak version="1.1">you & me</speak>',
        '<!-- c --><speak xmlns="urn:x" xml:lang="en-GB">you &#38; me</speak>',
        '<a:speak xmlns:a="x"><a:p>you <![CDATA[&]]> m&#x65;</a:p></a:speak>',
        "<SPEAK >you&nbsp;<Break time=1s> <sub alias = “and”>+</sub>\n\nme</SPEAK\n>",
        "<speak>you</speak> <speak>and me</speak>",
        "you <break time='1s'/> and <prosody rate='slow'>me",
    ],
)
def test_ways_of_writing_ssml(text):
    assert [word.text for sentence in read([text]) for word in sentence.words] == [
        "you",
        "and",
        "me",
    ]


def test_paragraphs_and_sentences():
    sentences = sentences_of("<p><s>One</s><s>two</s></p><p>Three\n\nfour. Five</p>")
    assert [(s.plain, s.closes_paragraph) for s in sentences] == [
        ("One", False),
        ("two", True),
        ("Three four.", False),
        ("Five", True),
    ]


def test_markdown_means_nothing_in_ssml():
    assert [word.style for word in words_of("the *red* one")] == [Style()] * 3


def test_tags_part_words_but_marks_and_symbols_do_not():
    assert spoken("cup<break/>board <emphasis>in</emphasis>side") == "cup board in side"
    assert spoken('cup<mark name="m"/>board $<emphasis>5</emphasis>') == "cupboard five dollars"


@pytest.mark.parametrize(
    ("outer", "inner", "expected"),
    [
        ('pitch="+2st"', 'pitch="+100%"', {"pitch_st": 14}),
        ('pitch="+2st"', 'pitch="default"', {}),
        ('pitch="+2st"', 'pitch="200Hz"', {"pitch_hz": 200}),
        ('pitch="200Hz"', 'pitch="-10Hz"', {"pitch_hz": 200, "pitch_shift_hz": -10}),
        ('rate="50%"', 'rate="200%"', {"rate": 2}),
        ('rate="0.5"', 'rate="+50%"', {"rate": 0.75}),
        ('range="+100%"', 'range="-25%"', {"range_scale": 1.5}),
        ('range="x-high"', 'range="80Hz"', {"range_hz": 80}),
        ('volume="+6dB"', 'volume="-2.5dB"', {"volume_db": 3.5}),
        ('volume="silent"', 'volume="+6dB"', {"volume_db": SILENT_DB}),
        ('volume="silent"', 'volume="medium"', {}),
    ],
)
def test_nested_prosody(outer, inner, expected):
    inside, after = words_of(f"<prosody {outer}><prosody {inner}>in</prosody></prosody> out")
    assert (inside.style, after.style) == (Style(**expected), Style())


@pytest.mark.parametrize(
    ("attribute", "field", "labels"),
    [
        ("pitch", "pitch_st", "x-low low medium high x-high"),
        ("range", "range_scale", "x-low low medium high x-high"),
        ("rate", "rate", "x-slow slow medium fast x-fast"),
        ("volume", "volume_db", "silent x-soft soft medium loud x-loud"),
    ],
)
def test_labels_rise_in_order(attribute, field, labels):
    words = words_of("".join(f'<prosody {attribute}="{x}">so</prosody>' for x in labels.split()))
    values = [getattr(word.style, field) for word in words]
    assert values == sorted(set(values))


def test_contour_overrules_pitch_and_duration_overrules_rate():
    (word,) = words_of(
        '<prosody pitch="high" rate="slow" duration="2s" '
        'contour="(60%,+2st) (10%, 200Hz) (150%,low)">so</prosody>'
    )
    (stretch,) = word.style.stretches
    assert word.style.replace(stretches=()) == Style()
    assert (stretch.duration_s, stretch.contour) == (2, ((0.1, Pitch(200)), (0.6, Pitch(st=2))))


def test_break_strengths_rise_in_order():
    strengths = "none x-weak weak medium strong x-strong".split()
    words = words_of("".join(f'so <break strength="{s}"/>' for s in strengths) + "end")[:-1]
    assert [word.request.break_index for word in words] == [1, 3, 3, 4, 4, 4]
    pauses_s = [word.request.pause_s for word in words]
    assert pauses_s == sorted(set(pauses_s))


def test_sub_is_normalised_and_keeps_the_written_span():
    text = '<speak>See <sub alias="2 dogs. Or so"> K9 </sub>.</speak>'
    (sentence,) = read([text])
    assert [word.text for word in sentence.words] == ["See", "two", "dogs", "Or", "so"]
    assert {text[slice(*word.span)] for word in sentence.words[1:]} == {"K9"}


def test_say_as_keeps_the_breaks_and_styles_inside_it():
    one, two, three = words_of(
        '<say-as interpret-as="digits">12<break time="1s"/><emphasis>3</emphasis></say-as>'
    )
    assert [word.text for word in (one, two, three)] == ["one", "two", "three"]
    assert (two.request.pause_s, three.style.emphasis) == (1, "moderate")


def test_phoneme_takes_a_possessive():
    (word,) = words_of('<phoneme alphabet="ipa" ph="bæs">Bass</phoneme>\'s')
    assert (word.text, word.request.phones) == ("Bass's", ("B", "AE1", "S", "IH0", "Z"))


@pytest.mark.parametrize(("role", "sense"), [("read_past", "read_past"), ("x:VB", "read_present")])
def test_a_role_chooses_a_sense(role, sense):
    assert words_of(f'<w role="{role}">read</w>')[0].request.sense == sense


def test_a_role_chooses_the_sense_of_a_form_in_s():
    assert words_of('<w role="VB">records</w>')[0].request.sense == "record_vrb"


def test_a_voice_is_chosen_by_name_or_gender():
    words = words_of('<voice name="Kim BDL">one <voice gender="female">two</voice></voice> three')
    assert [word.style.voice for word in words] == ["bdl", "alto", None]


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ('<amazon:effect name="whispered">word</amazon:effect>', "amazon:effect"),
        ('<audio src="chime.wav">word</audio>', "audio"),
        ("<metadata>about</metadata>word", "metadata"),
        ('<voice name="Kim">word</voice>', "Kim"),
        ('<voice age="9">word</voice>', "age"),
        ('<s xml:lang="fr">word</s>', "fr"),
        ('<prosody rate="brisk">word</prosody>', "brisk"),
        ('<break time="soon"/>word', "soon"),
        ('<say-as interpret-as="riddle">word</say-as>', "riddle"),
        ('<phoneme alphabet="runes" ph="x">word</phoneme>', "runes"),
        ('<w role="noun">word</w>', "noun"),
        ("<sub>word</sub>", "alias"),
    ],
)
def test_anything_else_is_reported_once_and_still_spoken(body, named):
    with pytest.warns(ToplineWarning, match=named) as caught:
        assert spoken(f"{body} {body}") == "word word"
    assert len(caught) == 1


def test_no_entity_is_expanded(tmp_path):
    (tmp_path / "other.txt").write_text("private")
    doctype = f'<!DOCTYPE speak [<!ENTITY one "]>x"><!ENTITY two SYSTEM "{tmp_path}/other.txt">]>'
    with pytest.warns(ToplineWarning, match="not expanded"):
        (sentence,) = read([doctype + "<speak>&one; &two;</speak>"])
    assert sentence.plain == "one two"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<speak>\n <p>one</speak>", "line 2, column 8: .* close <p> first"),
        ("<speak>one", "ends inside <speak>"),
        ('<speak><break time="1s/>one</speak>', "column 8: the attribute value does not end"),
        ("<speak><break 1s/></speak>", "is not a whole tag"),
        ("<speak><!-- one</speak>", "close it with -->"),
        ("<speak>" + "<s>" * 200, "nested over 200 deep"),
        ('<speak><break time="601s"/>', "from 0 to 600 s"),
        ('<speak><break time="-1s"/>', "from 0 to 600 s"),
        ('<speak><prosody rate="0">', "from 0.1 to 10"),
        ('<speak><prosody pitch="+20st"><prosody pitch="+20st">', "40 semitones"),
        ('<speak><prosody pitch="1e999Hz">', "from 40 to 1000 Hz"),
        ('<speak><prosody volume="+90dB">', "90 dB"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_and_excesses_are_refused_with_their_place(text, message):
    with pytest.raises(NotationError, match=message):
        list(read([text]))


def test_breaks_in_a_row_share_the_limit():
    with pytest.raises(InputError, match="a run of breaks of 800 s"):
        words_of("one" + '<break time="400s"/>' * 2)


def test_a_flood_of_faults_gives_a_bounded_number_of_warnings():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        words_of("".join(f"<x{number}/>" for number in range(500)))
    assert len(caught) == 51


def test_an_alias_that_takes_in_a_full_stop_keeps_one_span():
    first, second, _ = words_of('<sub alias="to Dr">x</sub>. Lee')
    assert first.span == second.span
