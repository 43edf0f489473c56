"""Plot the F0 of our speech above that of a narrator who reads the same passage.

    python -m benchmarks.page_plot $DATA/narrators/passages.jsonl.gz -o page.png

It takes the first long passage of each held-out narrator. Both sides are tracked in the sound.
"""

import argparse
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from topline.core.semitones import to_semitones
from topline.core.sentence import Contour
from topline.corpora import Utterance, read_corpus
from topline.corpora.parts import select_part
from topline.pipeline import Pipeline
from topline.vocoder.pitch_tracking import read_recording, track_f0

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHOWN_WORDS = 42
LIMITS_ST = (-13, 13)
COLOURS = ("#1f5fa8", "#b8541a")


def draw(
    axes: "Axes", f0: Contour, words: Sequence[tuple[str, float]], title: str, colour: str
) -> None:
    """`words` have their start times. The last is where the plot ends."""
    st = to_semitones(np.where(f0.hz > 0, f0.hz, np.nan))
    axes.plot(f0.times_s(), st - np.nanmedian(st), ".", markersize=2.5, color=colour)
    for number, (text, start_s) in enumerate(words[:-1]):
        axes.text(
            start_s, LIMITS_ST[0] + 4.1 - 1.8 * (number % 3), text, fontsize=7.5, color="#444"
        )
    axes.set(xlim=(words[0][1] - 0.1, words[-1][1]), ylim=LIMITS_ST, ylabel="semitones")
    axes.set_title(title, loc="left", fontsize=10, color=colour)
    axes.spines[["top", "right"]].set_visible(False)


def draw_pair(pair: Iterable["Axes"], passage: Utterance, pipeline: Pipeline) -> None:
    assert passage.recording
    audio = pipeline.say(passage.text)
    ours = [(word.text + word.punctuation, word.start_s) for word in audio.words]
    theirs = [(word.text, word.phones[0].start_s) for word in passage.words]
    sides = (
        (track_f0(audio.samples, audio.sample_rate), ours, "Topline"),
        (track_f0(*read_recording(passage.recording)), theirs, f"Narrator {passage.speaker}"),
    )
    for axes, (f0, words, title), colour in zip(pair, sides, COLOURS, strict=True):
        draw(axes, f0, words[: SHOWN_WORDS + 1], title, colour)


def main() -> None:
    from matplotlib.figure import Figure

    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus")
    parser.add_argument("-o", "--output", required=True)
    parser.add_argument("--speakers", nargs="+", metavar="NAME", help="default: the held-out ones")
    parser.add_argument("--preset")
    arguments = parser.parse_args()
    corpus = read_corpus(arguments.corpus)
    speakers = arguments.speakers or sorted(
        {each.speaker for each in select_part(corpus, "held-out")}
    )
    figure = Figure(figsize=(13, 4.2 * len(speakers)), layout="constrained")
    pipeline = Pipeline(markup="text", preset=arguments.preset)
    for speaker, pair in zip(
        speakers, figure.subplots(2 * len(speakers)).reshape(-1, 2), strict=True
    ):
        own = (each for each in corpus if each.speaker == speaker and len(each.words) > SHOWN_WORDS)
        draw_pair(pair, next(own), pipeline)
    figure.savefig(arguments.output, dpi=100)


if __name__ == "__main__":
    main()
