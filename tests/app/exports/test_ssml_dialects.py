"""Each dialect against its service's documented subset."""

import re
from xml.etree import ElementTree

import pytest

import topline
from topline import ToplineWarning

TEXT = """<speak><p>Dr. Lee of the <say-as interpret-as="characters">FBI</say-as> will record
<emphasis>six</emphasis> songs &amp; pay $6.<break time="25s"/> <mark name='a"b'/>Then
<prosody rate="160%" volume="-6dB">he ran <mark name="in"/><emphasis>far</emphasis></prosody>
<prosody rate="900%">off</prosody>.</p><p>Ask
<phoneme alphabet="ipa" ph="ˈdʒɔɹdʒi">Georgie</phoneme>
</p></speak>"""
PROSE = (
    "When the ferry left the harbour, the wind was rising from the west. The passengers went below "
    "and ordered tea. Nobody spoke of the storm, though everyone had heard the forecast."
)
INLINE = {"break", "phoneme", "prosody", "sub"}
GOOGLE = INLINE | {"mark", "say-as", "emphasis"}
CHILDREN = {
    "polly": {"speak": {"p"}, "p": {"s"}} | dict.fromkeys(["s", "prosody"], INLINE | {"mark"}),
    "google": {"speak": {"p"}, "p": {"s"}} | dict.fromkeys(["s", "prosody", "emphasis"], GOOGLE),
    "azure": {"speak": {"voice"}, "voice": INLINE | {"s", "say-as", "emphasis", "bookmark"}}
    | dict.fromkeys(["s", "prosody", "emphasis"], INLINE | {"say-as"}),
}
LONGEST_BREAK_MS = {"polly": 10_000, "google": 10_000, "azure": 5_000}


def document(text, service):
    return topline.export(topline.analyze(text), f"ssml-{service}")


def tag(element):
    return element.tag.rpartition("}")[2]


@pytest.mark.parametrize("service", CHILDREN)
def test_only_documented_elements_are_written_and_nothing_is_lost(service):
    root = ElementTree.fromstring(document(TEXT, service))
    for parent in root.iter():
        assert set(map(tag, parent)) <= CHILDREN[service].get(tag(parent), set())
    said = "".join(ElementTree.fromstring(TEXT).itertext()).replace(".Ask", ". Ask")
    assert "".join(root.itertext()).split() == said.split()
    breaks_ms = [int(e.get("time")[:-2]) for e in root.iter() if tag(e) == "break"]
    assert max(breaks_ms) == LONGEST_BREAK_MS[service]
    assert 25_000 <= sum(breaks_ms) < 26_000
    marks = [e.get("name") or e.get("mark") for e in root.iter() if tag(e).endswith("mark")]
    assert marks == ['a"b', "in"]


@pytest.mark.parametrize(
    ("service", "parts"),
    [
        ("polly", ['"160%" volume="-6dB"', '"200%">off', '"+4dB">six<', 'ph="ˈd͡ʒɔɹ.d͡ʒi"']),
        ("azure", ['"+60%" volume="-50%"', '"+100%">off', '"moderate">six<', 'version="1.0"']),
        ("google", ['"160%" volume="-6dB"', '"400%">off', '"moderate">six<', 'ph="ˈʤɔːɹ.ʤiː"']),
    ],
)
def test_values_are_in_the_services_own_terms(service, parts):
    written = document(TEXT, service)
    assert [part for part in parts if part not in written] == []


@pytest.mark.parametrize("service", CHILDREN)
def test_ordinary_prose_stays_short(service):
    assert len(document("\n\n".join([PROSE] * 3), service)) < 2 * 3 * len(PROSE)


def test_a_nucleus_that_has_moved_is_carried():
    [sentence] = topline.analyze("He wants a blue car.")
    edited = topline.edit(topline.edit(sentence, "car", accent=None), "blue", accent="H*")
    written = topline.export(topline.analyze([edited]), "ssml-azure")
    assert re.findall(r"<emphasis[^>]*>(\w+)", written) == ["blue"]


def test_what_a_service_cannot_take_is_reported():
    text = '<speak><voice name="bdl"><prosody pitch="+2st">Hello.</prosody></voice></speak>'
    with pytest.warns(ToplineWarning, match="Polly's SSML has no place for .* pitch, voice"):
        assert "<s>Hello.</s>" in document(text, "polly")


def test_ipa_is_a_line_to_a_sentence():
    lines = topline.export(topline.analyze("The judge sang. Cheese; bread."), "ipa").splitlines()
    assert lines[0] == "ðə ˈdʒʌdʒ ˈsæŋ ‖"
    assert re.fullmatch("ˈtʃiz [|‖] ˈbɹɛd ‖", lines[1])
