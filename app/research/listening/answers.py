"""Read listeners' files, and decode their choices with the key."""

import json
import os
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from topline.core.decoding import read_text
from topline.core.errors import InputError, ToplineWarning
from topline.core.files import refuse_to_lose
from topline.research.listening.design import ANSWERS_FORMAT, KEY_FORMAT, VERSION
from topline.research.listening.votes import Count, Listener, Votes

_POSITIONS = ("A", "B")


class _Key(NamedTuple):
    test: str
    methods: tuple[str, str]
    texts: dict[str, str]
    trials: list[tuple[str, int]]
    """The sentence, and the method that was A."""


def read_answers(paths: Sequence[str]) -> Votes:
    """Merge the files, one of which is the key."""
    records = [(path, _record(path)) for path in paths]
    keys = {path: record for path, record in records if record["format"] == KEY_FORMAT}
    if len(keys) != 1:
        raise InputError(
            f"{len(keys) or 'none'} of the files {'are keys' if keys else 'is a key'}; "
            "give the answers with the one .key.json that `topline listen build` wrote for them"
        )
    [(key_path, record)] = keys.items()
    key = _key(key_path, record)

    counts: list[Count] = []
    positions: Counter[int] = Counter()
    sources: dict[Listener, str] = {}
    for path, record in records:
        if path == key_path:
            continue
        listener, choices = _choices(path, record, key)
        if listener in sources:
            raise InputError(
                f"{sources[listener]} and {path} are both by {listener.name!r}; "
                'leave one out or, if they are two people, change the "listener" in one'
            )
        sources[listener] = path
        if len(choices) < len(key.trials):
            message = f"{path} answers only {len(choices)} of {len(key.trials)} trials; these count"
            warnings.warn(message, ToplineWarning, stacklevel=2)
        positions.update(choices.values())
        votes = {sentence: [0, 0] for sentence in key.texts}
        for trial, position in choices.items():
            sentence, first = key.trials[trial - 1]
            votes[sentence][first ^ position] += 1
        counts += [Count(sentence, listener, (a, b)) for sentence, (a, b) in votes.items()]
    if not positions:
        raise InputError(f"there are no answers to go with {key_path}; add the listeners' files")
    return Votes(key.methods, counts, key.texts, (positions[0], positions[1]))


def check_key_replaceable(path: str | Path, key: dict[str, Any]) -> None:
    """Refuse to replace anything but a key that decodes the same answers in the same way."""
    if not os.path.isfile(path) or not os.path.getsize(path):
        return
    why = "is there already, and is no key"
    with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
        old = json.loads(Path(path).read_bytes())
        if (old["test"], old["trials"]) == (key["test"], key["trials"]):
            return
        why = "is the key of another test, whose answers cannot be read without it"
    refuse_to_lose(path, why)


def _record(path: str) -> dict[str, Any]:
    text = read_text(path)
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict) or record.get("format") not in (KEY_FORMAT, ANSWERS_FORMAT):
        raise InputError(
            f"{path} is neither a listener's answers nor a key, or is cut short; "
            "give the .json files as they were saved, or counts in a file named .csv"
        )
    if record.get("version") != VERSION:
        raise InputError(
            f"{path} has version {record.get('version')!r}, and this Topline reads {VERSION}; "
            "use the Topline that built the test"
        )
    return record


def _key(path: str, record: dict[str, Any]) -> _Key:
    with _intact(path):
        first, second = map(str, record["methods"])
        texts = {str(n): str(each["text"]) for n, each in enumerate(record["sentences"], 1)}
        trials = [(str(t["sentence"]), (first, second).index(t["A"])) for t in record["trials"]]
        if first == second or any(sentence not in texts for sentence, _ in trials):
            raise ValueError("its trials do not match its methods and sentences")
        return _Key(str(record["test"]), (first, second), texts, trials)


def _choices(path: str, record: dict[str, Any], key: _Key) -> tuple[Listener, dict[int, int]]:
    """The listener, and by trial whether A (0) or B (1) was chosen."""
    if record.get("test") != key.test:
        raise InputError(
            f"{path} answers the test {record.get('test')!r}, but the key is for {key.test!r}; "
            "give the key that was built with that listener's page"
        )
    with _intact(path):
        choices: dict[int, int] = {}
        for answer in record["answers"]:
            trial, choice = answer["trial"], answer["choice"]
            if type(trial) is not int or not 1 <= trial <= len(key.trials) or trial in choices:
                raise ValueError(f"trial {trial!r} is unknown or repeated")
            if choice not in _POSITIONS:
                raise ValueError(f"the choice {choice!r} is neither A nor B")
            choices[trial] = _POSITIONS.index(choice)
        groups = tuple((name, str(value)) for name, value in record["groups"].items())
        return Listener(str(record["listener"]), groups), choices


@contextmanager
def _intact(path: str) -> Iterator[None]:
    try:
        yield
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{path} is damaged: {cause}; get the file as it was saved") from None
