"""Time from a reply's first token to its first samples, for Topline and Piper in one run.

    OMP_NUM_THREADS=1 python -m benchmarks.first_sound [--tokens-per-s 30] [--repeats 3]

A token is a word or a mark. Piper takes no pieces, so it is given the first sentence the moment
that its stop arrives. The systems take turns on each reply, in a process that is already warm.

Each works on one core. The clock counts CPU time and skips ahead to each token's arrival, so a busy
machine slows all alike.
"""

import argparse
import re
import time
from collections.abc import Callable, Iterable, Iterator
from statistics import median

import topline
from benchmarks.speed_probes import piper_model
from benchmarks.speed_systems import PIPER, TOPLINE

Speak = Callable[[Iterable[str]], Iterable[object]]

REPLIES = (
    "When you get to the end of the street, turn left at the lights and keep going until you see "
    "the old church that stands next to the market square. The entrance is at the side.",
    "I have booked a table for you at seven and the restaurant will send a confirmation to your "
    "phone within the next few minutes. Enjoy your evening.",
    "The weather in Paris will be mostly sunny tomorrow with a light breeze from the west and a "
    "small chance of showers in the evening. Take a jacket.",
    "I think that you should take the early train because the later one is usually crowded on "
    "Fridays and you might have to stand. Shall I book it?",
    "Your order left our warehouse this morning, so it should reach you by Thursday unless the "
    "weather holds up the ferry. I will let you know.",
    "If you want to change the address on your account you will need the code that we sent to you "
    "when you first signed up. Do you have it?",
    "There are three pharmacies within walking distance of your hotel, but only the one on Mill "
    "Road stays open after eight. It closes at midnight.",
    "The kitchen light is off now. Is there anything else?",
)
_TOKEN = re.compile(r"\s*(?:[\w']+|\S)")


def first_sound(speak: Speak, reply: str, tokens_per_s: float | None) -> tuple[float, int]:
    """The seconds, and the tokens drawn. With no rate, the whole reply is at hand."""
    drawn, start_s = 0, time.process_time()

    def arriving(rate: float) -> Iterator[str]:
        nonlocal drawn, start_s
        for token in _TOKEN.findall(reply):
            start_s = min(start_s, time.process_time() - drawn / rate)
            drawn += 1
            yield token

    next(iter(speak(arriving(tokens_per_s) if tokens_per_s else [reply])))
    return time.process_time() - start_s, drawn


def piper() -> Speak:
    model = piper_model()
    import onnxruntime
    from piper import PiperVoice

    voice, options = PiperVoice.load(model), onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    voice.session = onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"])

    def speak(pieces: Iterable[str]) -> Iterable[object]:
        text = ""
        for piece in pieces:
            if (text := text + piece).endswith((".", "?", "!")):
                break
        chunks: Iterable[object] = voice.synthesize(text)
        return chunks

    return speak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tokens-per-s", type=float, default=30.0)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    systems: dict[str, Speak] = {
        f"{TOPLINE}, eager": topline.Pipeline(eager=True).stream,
        TOPLINE: topline.Pipeline().stream,
        PIPER: piper(),
    }
    for speak in systems.values():
        first_sound(speak, "This sentence warms the process, and it is not counted.", None)
    rates = (arguments.tokens_per_s, None)
    runs = {(name, rate): list[tuple[float, int]]() for name in systems for rate in rates}
    for reply in REPLIES * arguments.repeats:
        for (name, rate), own in runs.items():
            own.append(first_sound(systems[name], reply, rate))
    waits_s = {key: median(wait_s for wait_s, _ in own) for key, own in runs.items()}
    live = f"At {arguments.tokens_per_s:g} tokens a second (ms)"
    print(f"| System | Tokens waited for | {live} | Of Piper's | Whole text (ms) | Of Piper's |")
    print("| --- |" + " ---: |" * 5)
    for name in systems:
        cells = [name, f"{median(count for _, count in runs[name, rates[0]]):g}"]
        for rate in rates:
            wait_s = waits_s[name, rate]
            cells += [f"{1000 * wait_s:.0f}", f"{wait_s / waits_s[PIPER, rate]:.2f}"]
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
