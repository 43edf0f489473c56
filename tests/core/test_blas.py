"""These set the thread count themselves, so the environment's does not matter."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import ThreadpoolController

import topline
from topline.core import blas
from topline.vocoder import network

TEXT = "In November, the region's weather was unusually dry, and nobody in Zyxqualt had rain."


@pytest.fixture
def numpys():
    """NumPy's own library, at a count that is not ours."""
    libraries = ThreadpoolController().select(user_api="blas")
    paths = [each["filepath"] for each in libraries.info()]
    own = libraries.select(filepath=[path for path in paths if "numpy" in path] or paths)
    if not len(own):
        pytest.skip("needs a BLAS whose thread count can be set")
    with own.limit(limits=3):
        yield own


def counts(libraries):
    return {each["num_threads"] for each in libraries.info()}


def test_the_samples_are_those_of_one_thread_also_from_a_shared_pipeline(numpys):
    pipeline = topline.Pipeline()
    with numpys.limit(limits=1):
        alone = pipeline.say(TEXT).samples
    with ThreadPoolExecutor(3) as threads:
        for audio in threads.map(pipeline.say, [TEXT] * 6):
            np.testing.assert_array_equal(audio.samples, alone)
    assert counts(numpys) == {3}


def test_the_voice_runs_on_one_thread_and_the_callers_code_on_its_own(numpys, monkeypatch):
    """On some processors the rounding is the same at any count, and the samples show nothing."""
    seen, predict = set(), network.predict
    monkeypatch.setattr(network, "predict", lambda *a: seen.update(counts(numpys)) or predict(*a))
    assert [counts(numpys) for _ in topline.stream("Go on. Stop.")] == [{3}, {3}]
    assert seen == {1}


def test_the_count_comes_back_only_when_the_last_thread_has_finished(numpys):
    entered, first_left = threading.Event(), threading.Event()

    def second():
        with blas.one_thread():
            entered.set()
            assert first_left.wait(60)
            return counts(numpys)

    with ThreadPoolExecutor(1) as thread:
        with pytest.raises(KeyError), blas.one_thread():
            later = thread.submit(second)
            assert entered.wait(60)
            raise KeyError
        first_left.set()
        assert later.result() == {1}
    assert counts(numpys) == {3}
