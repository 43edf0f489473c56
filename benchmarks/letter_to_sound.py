"""Score the rules for unknown words on CMUdict words that letter-to-sound was not trained on.

python -m benchmarks.letter_to_sound /usr/share/dict/american-english-huge
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

from topline.lexicon.dictionary import headwords, look_up, variants
from topline.lexicon.letter_to_sound import is_held_out, known_ending, predict
from topline.lexicon.morphology import derived
from topline.lexicon.syllables import Symbols, unstressed


def main_stress(phones: Symbols) -> int:
    """The stressed syllable, counted from the first."""
    return "".join(symbol[-1] for symbol in phones if symbol[-1] in "012").find("1")


def score(words: list[str], pronounce: Callable[[str], Symbols]) -> dict[str, float]:
    """The share of words that match the entry which Topline uses, or any of CMUdict's variants."""
    pairs = [(pronounce(word), look_up(word) or (), variants(word)) for word in words]
    views: dict[str, Callable[[Symbols], object]] = {
        "every phone": unstressed,
        "every phone and stress digit": tuple,
        "place of main stress": main_stress,
    }
    shares = {}
    for name, view in views.items():
        shares[name] = sum(view(said) == view(entry) for said, entry, _ in pairs) / len(pairs)
        right = sum(view(said) in map(view, [entry, *others]) for said, entry, others in pairs)
        shares[name + ", any variant"] = right / len(pairs)
    return shares


def held_out_words() -> list[str]:
    return [word for word in headwords() if is_held_out(word) and look_up(word)]


def by_rule(word: str) -> Symbols:
    """A dictionary word as it would be said if the dictionary lacked it, but had its relatives."""
    phones = derived(word, lambda other: None if other == word else look_up(other))
    return phones or predict(word, known_ending(word))


def _report(title: str, words: list[str], pronounce: Callable[[str], Symbols]) -> None:
    started_s = time.process_time()
    said = {word: pronounce(word) for word in words}
    each_ms = 1000 * (time.process_time() - started_s) / len(words)
    print(f"{title}: {len(words)} words, {each_ms:.1f} ms each")
    for name, share in score(words, said.__getitem__).items():
        print(f"{share:7.1%}  {name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", type=Path, help="a list with ordinary words in lower case")
    listed = set(parser.parse_args().words.read_text(encoding="utf-8").split())
    words = held_out_words()
    ordinary = [word for word in words if word in listed]
    names = [word for word in words if word not in listed]
    _report("names, by the network", names, predict)
    _report("ordinary words, by the network", ordinary, predict)
    _report("ordinary words, by all rules", ordinary, by_rule)


if __name__ == "__main__":
    main()
