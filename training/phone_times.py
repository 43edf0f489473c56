"""Time the phones of another speaker's recordings of a corpus's sentences.

    python -m training.phone_times $DATA/arctic/slt.jsonl $DATA/arctic/bdl bdl.jsonl

Rows are written in the corpus's own form; a gap between words is a pause.
"""

import argparse
import json
import sys
from pathlib import Path

from topline.core.errors import InputError
from topline.core.files import write_text
from topline.corpora import read_corpus
from topline.inputs.own_times import words_of
from topline.pipeline import Pipeline
from topline.retuning.phone_times import recorded_words
from topline.retuning.recording import open_recording
from topline.retuning.speaker import recorded_f0


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the phones of a speaker's recordings.")
    parser.add_argument("corpus", type=Path, help="gives each recording's text")
    parser.add_argument("recordings", type=Path, help="folder with a file for each sentence")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()

    pipeline, lines = Pipeline(markup="text"), []
    for each in read_corpus(arguments.corpus, recordings=arguments.recordings):
        words = words_of(pipeline.analyze(each.text))
        try:
            with open_recording(each.recording or arguments.recordings / each.id) as recording:
                timed = recorded_words(recording, recorded_f0(recording), words, force=True)
        except InputError as error:
            print(f"left out {each.id}: {error}", file=sys.stderr)
            continue
        rows = [{"text": w.key, "phones": phones} for w, phones in zip(words, timed, strict=True)]
        lines.append(json.dumps({"id": each.id, "text": each.text, "words": rows}) + "\n")
    write_text(arguments.output, "".join(lines))


if __name__ == "__main__":
    main()
