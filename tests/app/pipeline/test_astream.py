import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from processes import wait_until

import topline
from topline import InputError, Pipeline
from topline.pipeline.asynchronous import ITEMS_AHEAD

TEXT = "The door is open. The lights are on. It is late."


def run(main):
    with ThreadPoolExecutor(1) as thread:  # a browser's tests may hold this thread's loop
        return thread.submit(asyncio.run, asyncio.wait_for(main, 120)).result()


async def pieces(items):
    for item in items:
        await asyncio.sleep(0)
        yield item


async def spoken(pipeline, text):
    return [chunk.pcm16() async for chunk in pipeline.astream(text)]


def test_text_and_asynchronous_pieces_give_what_stream_gives():
    pipeline = Pipeline()
    usual = [chunk.pcm16() for chunk in pipeline.stream(TEXT)]
    assert run(spoken(pipeline, TEXT)) == run(spoken(pipeline, pieces(TEXT))) == usual


def test_the_loop_runs_while_a_rule_works():
    entered, answered = threading.Event(), threading.Event()

    def waits(sentence):
        entered.set()
        assert answered.wait(60)
        return [1.0] * len(sentence.words)

    async def main():
        speaking = asyncio.ensure_future(spoken(Pipeline(accents=waits), "Go."))
        while not entered.is_set():
            await asyncio.sleep(0.001)
        answered.set()
        return await speaking

    assert len(run(main())) == 1


@pytest.mark.parametrize("stalls", [False, True])
def test_cancelling_stops_the_work_and_the_source(stalls):
    threads, closed = [], []

    def counts(sentence):
        threads.append(threading.current_thread())
        return [1.0] * len(sentence.words)

    async def stalling():
        try:
            yield "Let me check."
            yield topline.FLUSH
            await asyncio.Event().wait()
        finally:
            closed.append(True)

    async def main():
        heard = asyncio.Event()

        async def listen():
            text = stalling() if stalls else "Go on. " * 500
            async for _ in Pipeline(accents=counts).astream(text):
                heard.set()

        task = asyncio.ensure_future(listen())
        await heard.wait()
        await asyncio.sleep(0.05)
        task.cancel()
        await asyncio.wait([task])
        await asyncio.to_thread(wait_until, lambda: not threads[0].is_alive())
        assert bool(closed) == stalls

    run(main())
    assert len(threads) < 100


def test_errors_reach_the_caller():
    async def broken():
        yield "Go"
        raise KeyError("the source's own")

    with pytest.raises(KeyError, match="own"):
        run(spoken(Pipeline(), broken()))
    with pytest.raises(InputError, match="no words"):
        run(spoken(Pipeline(), pieces(["..."])))
    with pytest.raises(InputError):
        Pipeline().astream(42)


def test_it_works_a_bounded_way_ahead_while_a_chunk_plays():
    labelled, closed = [], []

    def counts(sentence):
        labelled.append(threading.current_thread())
        return [1.0] * len(sentence.words)

    async def endless():
        try:
            while True:
                yield "Go on. "
        finally:
            closed.append(True)

    async def main():
        speech = Pipeline(accents=counts).astream(endless())
        await anext(speech)
        await asyncio.to_thread(wait_until, lambda: len(labelled) > ITEMS_AHEAD)
        await speech.aclose()
        await asyncio.to_thread(wait_until, lambda: not labelled[0].is_alive())
        assert len(asyncio.all_tasks()) <= 2  # this one, and perhaps `wait_for`'s

    run(main())
    assert len(labelled) == 1 + ITEMS_AHEAD
    assert closed
