"""The task that scores where the nucleus falls, on a list of marked sentences."""

from itertools import accumulate

from topline.research.evaluation.trial import Case, Measure, Reading, Tally, Task, Trial, words_of


def score_nuclei(trial: Trial, reading: Reading) -> Tally:
    """A marked word must end its sentence's accents or, before another mark, its phrase's."""
    words = words_of(reading)
    marks = [
        (place, match)
        for place, (word, match) in enumerate(
            zip(trial.utterance.words, trial.matches, strict=True)
        )
        if word.is_nucleus
    ]
    stops = list(accumulate(len(sentence.words) for sentence in reading))
    phrase_stops = list(accumulate(len(p) for sentence in reading for p in sentence.phrases()))
    cases = []
    for place, match in marks:
        if not match:
            cases.append(Case(place, "not spoken", "nucleus elsewhere"))
            continue
        start = max(stop for stop in (0, *stops) if stop <= match[0])
        stop = min(stop for stop in stops if stop > match[-1])
        if any(other and match[-1] < other[0] < stop for _, other in marks):
            stop = min(stop for stop in phrase_stops if stop > match[-1])
        last = max((index for index in range(start, stop) if words[index].accent), default=None)
        if last is None or last < match[0]:
            fault, blamed = "nucleus too early", match[-1]
        else:
            fault, blamed = "" if last in match else "nucleus too late", last
        cases.append(Case(place, words[blamed].rule or "no rule", fault))
    return Tally((len(cases), sum(not case.fault for case in cases)), cases)


NUCLEUS = Task(
    "nucleus",
    "nuclei",
    "sentences with the nucleus in capitals or between asterisks",
    lambda utterance: any(word.is_nucleus for word in utterance.words),
    score_nuclei,
    (Measure("right %", lambda s: 100 * s[1] / s[0], 1),),
    timed=False,
)
