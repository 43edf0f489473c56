"""Score letter-to-sound on held-out CMUdict words: `python -m benchmarks.letter_to_sound`."""

import time
from collections.abc import Callable

from topline.lexicon.dictionary import headwords, look_up, variants
from topline.lexicon.letter_to_sound import is_held_out, predict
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


def main() -> None:
    words = held_out_words()
    started_s = time.process_time()
    said = {word: predict(word) for word in words}
    print(
        f"{len(words)} words, {1000 * (time.process_time() - started_s) / len(words):.1f} ms each"
    )
    for name, share in score(words, said.__getitem__).items():
        print(f"{share:7.1%}  {name}")


if __name__ == "__main__":
    main()
