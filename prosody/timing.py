"""Place phones, pauses and marks in time."""

from collections.abc import Mapping

from topline.core.sentence import Mark, Phone, Sentence
from topline.core.speaker import Speaker
from topline.prosody.durations import phone_durations_s

LEAD_IN_S = 0.1
"""Silence at the very start, since players and sound cards swallow the first moments."""

_SHORTEST_PHONE_S = 0.005


def assign_times(
    sentence: Sentence,
    speakers: Mapping[str | None, Speaker],
    start_s: float,
    *,
    rate: float = 1.0,
    phrase_pause_s: float = 0.2,
    clause_pause_s: float = 0.35,
    sentence_pause_s: float = 0.5,
    paragraph_pause_s: float = 0.9,
    final_pause_s: float = 0.2,
) -> Sentence:
    """Klatt's durations for phones, and pauses by the strength of each break.

    `speakers` has a speaker for each `Style.voice` in the sentence. The pause after an intonation
    phrase is Klatt's rule 1; the longer ones are ours. Times are whole milliseconds.
    """
    words = sentence.words
    durations = {voice: phone_durations_s(words, speaker) for voice, speaker in speakers.items()}

    def usual_pause_s(index: int) -> float:
        word = words[index]
        if word.pause_s is not None:
            return word.pause_s
        if index < len(words) - 1:
            if word.break_index < 4:
                return 0.0
            return clause_pause_s if set(word.punctuation) & set(".;:!?…") else phrase_pause_s
        if sentence.closes_text:
            return final_pause_s
        if sentence.closes_paragraph:
            return paragraph_pause_s
        return sentence_pause_s if word.punctuation or word.tone == "L-L%" else phrase_pause_s

    lead_s = words[0].request.pause_before_s
    if lead_s is None:
        lead_s = LEAD_IN_S if start_s == 0 else 0.0
    now_s = round(start_s + lead_s, 3)
    timed, marks = [], []
    for index, word in enumerate(words):
        speed = rate * word.style.rate
        marks += [Mark(name, now_s) for name in word.request.marks_before]
        phones = []
        for phone, duration_s in zip(word.phones, durations[word.style.voice][index], strict=True):
            end_s = round(now_s + max(duration_s / speed, _SHORTEST_PHONE_S), 3)
            phones.append(Phone(phone.symbol, now_s, end_s))
            now_s = end_s
        timed.append(word.replace(phones=tuple(phones)))
        marks += [Mark(name, now_s) for name in word.request.marks_after]
        pause_s = word.request.pause_s
        if pause_s is None:
            pause_s = max(0.0, usual_pause_s(index)) / speed
        now_s = round(now_s + pause_s, 3)
    return sentence.replace(words=tuple(timed), start_s=start_s, end_s=now_s, marks=tuple(marks))
