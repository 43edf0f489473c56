"""The best projective tree with one root, by Eisner's (1996) algorithm."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray


def best_tree(arcs: NDArray[np.float32]) -> list[int]:
    """Return the head of each word, given scores by dependent and head.

    Words count from 1, and head 0 marks the root. No two arcs cross, so every word's subtree is
    one unbroken stretch of the sentence.
    """
    heads: list[int] = arcs[1:].argmax(axis=1).tolist()
    return heads if is_projective_tree(heads) else _eisner(arcs)


def is_projective_tree(heads: list[int]) -> bool:
    """Whether the heads, numbered as by `best_tree`, make one tree without crossing arcs."""
    head_of = [-1, *heads]
    waiting = [0] * len(head_of)
    for head in heads:
        waiting[head] += 1
    if waiting[0] != 1:
        return False
    # Exactly such trees can be built by joining each finished word to its neighbour on a stack.
    stack = [0]
    for word in range(1, len(head_of)):
        stack.append(word)
        while len(stack) > 1:
            left, right = stack[-2:]
            if head_of[left] == right and not waiting[left]:
                waiting[right] -= 1
                del stack[-2]
            elif head_of[right] == left and not waiting[right]:
                waiting[left] -= 1
                stack.pop()
            else:
                break
    return stack == [0]


def _eisner(arcs: NDArray[np.float32]) -> list[int]:
    scores = arcs[1:, 1:]
    count = len(scores)
    # Spans headed by their first or last word, indexed by (first word, width) in `_from` tables
    # and by (last word, width) in `_to` tables. An open span is an arc between its two ends.
    first_from, first_to, last_from, last_to, open_first_from, open_last_to = np.zeros(
        (6, count, count), np.float32
    )

    def arc_splits(starts: slice | int, ends: slice | int, width: int) -> NDArray[np.float32]:
        return np.asarray(first_from[starts, :width] + last_to[ends, width - 1 :: -1])

    def first_splits(starts: slice | int, ends: slice | int, width: int) -> NDArray[np.float32]:
        return np.asarray(open_first_from[starts, 1 : width + 1] + first_to[ends, width - 1 :: -1])

    def last_splits(starts: slice | int, ends: slice | int, width: int) -> NDArray[np.float32]:
        return np.asarray(last_from[starts, :width] + open_last_to[ends, width:0:-1])

    for width in range(1, count):
        starts, ends = slice(count - width), slice(width, count)
        inside = arc_splits(starts, ends, width).max(axis=1)
        open_first_from[starts, width] = inside + scores.diagonal(-width)
        open_last_to[ends, width] = inside + scores.diagonal(width)
        best = first_splits(starts, ends, width).max(axis=1)
        first_from[starts, width] = first_to[ends, width] = best
        best = last_splits(starts, ends, width).max(axis=1)
        last_from[starts, width] = last_to[ends, width] = best

    root = int((last_from[0] + first_to[-1, ::-1] + arcs[1:, 0]).argmax())
    heads = [0] * count
    pending = [("last", 0, root), ("first", root, count - 1)]
    while pending:
        kind, start, end = pending.pop()
        if start == end:
            continue
        if kind == "arc":
            split = start + int(arc_splits(start, end, end - start).argmax())
            pending += [("first", start, split), ("last", split + 1, end)]
        elif kind == "first":
            split = start + 1 + int(first_splits(start, end, end - start).argmax())
            heads[split] = start + 1
            pending += [("arc", start, split), ("first", split, end)]
        else:
            split = start + int(last_splits(start, end, end - start).argmax())
            heads[split] = end + 1
            pending += [("last", start, split), ("arc", split, end)]
    return heads
