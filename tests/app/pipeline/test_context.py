"""What the other person has just said moves the accents of the reply, and nothing else."""

import json

import pytest
from command_line import topline as command  # noqa: F401
from serving import serving
from test_astream import run

import topline
from topline import InputError, Pipeline
from topline.frontend.discourse import transcripts
from topline.frontend.discourse.history import History

PIPELINE = Pipeline()
ASKED, REPLY = "Do you have a large table?", "We have a small table."


def nucleus(sentence):
    return [word.text for word in sentence.words if word.accent][-1]


@pytest.mark.parametrize(
    ("context", "reply", "word"),
    [
        (ASKED, REPLY, "small"),
        ("do you have a large table", REPLY, "small"),
        ("DO YOU HAVE A LARGE TABLE", REPLY, "small"),
        ("um do you have uh a large [noise] table", REPLY, "small"),
        ("Do you have a **large table**? 😀 We are eight.", REPLY, "small"),
        ("It rained. " * 500 + ASKED, REPLY, "small"),
        ("<speak>" + ASKED + "</voice>", REPLY, "small"),
        (ASKED, "Sorry!\n\n" + REPLY, "small"),
        ("i'm hungry who ordered the soup", "Mary ordered the soup.", "Mary"),
        ("you didn't feed the cat", "I did feed the cat.", "did"),
        ("does john drink coffee", "John hates coffee.", "hates"),
    ],
    ids=lambda value: value[:30],
)
@pytest.mark.filterwarnings("error::topline.ToplineWarning")
def test_the_context_moves_the_nucleus(context, reply, word):
    sentences = PIPELINE.analyze(reply, context=context)
    assert nucleus(sentences[-1]) == word
    assert [s.span for s in sentences] == [s.span for s in PIPELINE.analyze(reply)]
    assert sentences[0].words[0].start_s == PIPELINE.analyze(reply)[0].words[0].start_s


@pytest.mark.parametrize("context", [None, "", " … ", "x" * 5000, "Zebras gallop."], ids=range(5))
def test_a_context_with_no_bearing_changes_nothing(context):
    for reply in (REPLY, "It rained. We stayed in.\n\nThen it stopped."):
        assert PIPELINE.analyze(reply, context=context) == PIPELINE.analyze(reply)


def test_every_way_of_speaking_takes_it():
    async def heard():
        return [chunk.pcm16() async for chunk in topline.astream(REPLY, context=ASKED)]

    analysis = topline.analyze(REPLY, context=ASKED)
    said = topline.say(REPLY, context=ASKED).pcm16()
    assert said == PIPELINE.render(analysis).pcm16() != topline.say(REPLY).pcm16()
    assert [chunk.pcm16() for chunk in topline.stream(REPLY, context=ASKED)] == [said]
    assert run(heard()) == [said]


def test_it_reaches_each_part_of_an_eager_reply():
    reply = "I have looked at all our bookings for tonight, and we have a small table."
    parts = topline.analyze(reply, context=ASKED, eager=True)
    assert (len(parts), nucleus(parts[-1])) == (2, "small")


def test_a_context_that_cannot_be_used_is_refused():
    for speak in (PIPELINE.analyze, PIPELINE.stream, PIPELINE.astream):
        with pytest.raises(InputError, match="context cannot be"):
            speak(REPLY, context=[ASKED])
    with pytest.raises(InputError, match="keeps its accents"):
        PIPELINE.say(PIPELINE.analyze(REPLY), context=ASKED)


@pytest.mark.parametrize(
    "written",
    [
        "Hi, I'd like to book for tonight. Do you have a large table?",
        "I need to get to leeds. When does the next train leave?",
        "It's cold in here. Could you close the window?",
        "Where's the book I ordered? It hasn't arrived.",
        "I lost my card yesterday. I need a new card.",
        "Good morning. Is this the front desk?",
        "If I order today, will it arrive on friday?",
        "The shop opens at nine, doesn't it?",
        "You booked the early flight, right?",
        "How many people are coming?",
        "Do the buses run on sunday?",
        "Do the dishes.",
        "Have a seat.",
        "What a lovely day.",
        "When I get home I will call you.",
        "Tell me where she lives.",
        "I think the problem is that it is old.",
    ],
)
def test_a_recognisers_text_gets_its_sentences(written):
    bare = "".join(char for char in written.lower() if char not in ",.?")
    assert transcripts.is_unpunctuated(bare)
    [parsed] = PIPELINE.parse(transcripts.tidied(bare))
    assert transcripts.punctuated(parsed) == written


@pytest.mark.parametrize(
    ("said", "heard"),
    [
        ("I sent you my bill.", "you I you"),
        ("You took it.", "I"),
        ("Did you see me?", "I you"),
    ],
)
def test_the_other_speakers_i_is_the_replys_you(said, heard):
    seen = []

    def watches(sentence):
        history = History(sentence)
        seen.append(" ".join(filter(None, map(history.person, range(history.start)))))
        return [1.0] * len(sentence.words)

    topline.analyze("Thanks.\n\nGood.", context=said, accents=watches)
    assert seen == [heard, heard]


def test_the_commands_take_it(command, tmp_path):  # noqa: F811
    [sentence] = topline.read_json(command("analyze", REPLY, "--context", ASKED, "-f", "json").out)
    assert nucleus(sentence) == "small"
    topline.say(REPLY, context=ASKED).save(tmp_path / "wanted.wav")
    for jobs in (1, 2):
        command("say", REPLY, "--context", ASKED, "--eager", "-j", jobs, "-o", f"{jobs}.wav")
        assert (tmp_path / f"{jobs}.wav").read_bytes() == (tmp_path / "wanted.wav").read_bytes()
    assert "--context" in command("say", REPLY, "--context", ASKED, "-o", "a.m4b", code=2).err


def test_the_server_takes_it():
    with serving() as server:
        answer = json.loads(server.ask("/v1/analyze", {"input": REPLY, "context": ASKED}).body)
        [sentence] = topline.read_json(json.dumps(answer["sentences"]))
        assert (nucleus(sentence), answer["warnings"]) == ("small", [])
        speech = {"input": REPLY, "context": ASKED, "response_format": "pcm"}
        said = topline.say(REPLY, context=ASKED, sample_rate=24000).pcm16()
        assert server.ask("/v1/audio/speech", speech).body == said
        assert server.ask("/v1/analyze", {"input": REPLY, "context": 5}).status == 400
        assert server.ask("/v1/analyze", {"input": REPLY, "context": "a " * 60_000}).status == 413
        paths = json.loads(server.ask("/openapi.json").body)["paths"]
        for path in ("/v1/analyze", "/v1/audio/speech"):
            body = paths[path]["post"]["requestBody"]["content"]["application/json"]
            assert body["schema"]["properties"]["context"]["type"] == "string"
