"""WORLD analysis and synthesis (Morise, Yokomori & Ozawa 2016), through pyworld."""

import threading
from dataclasses import dataclass
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from topline.core.errors import ToplineError

Doubles = NDArray[np.float64]

_LOADING = threading.Lock()


@dataclass(frozen=True, eq=False)
class Frames:
    """Speech as WORLD sees it, a row per frame; frame `i` lies at `i * frame_s`.

    `envelope` (power) and `aperiodicity` (0 to 1) have a column per FFT bin, from 0 Hz to half
    the sample rate. An `f0_hz` of 0 marks an unvoiced frame.
    """

    f0_hz: Doubles
    envelope: Doubles
    aperiodicity: Doubles
    frame_s: float
    sample_rate: int


def load_pyworld() -> ModuleType:
    """pyworld's compiled module, loaded without the package around it.

    The package's `__init__` imports `pkg_resources` only to read its own version, which fails
    with new setuptools and warns with old.
    """
    with _LOADING:
        return _load_extension()


@cache
def _load_extension() -> ModuleType:
    try:
        package = find_spec("pyworld")
        folders = package.submodule_search_locations if package else None
        spec = PathFinder.find_spec("pyworld.pyworld", folders) if folders else None
        if spec is None or spec.loader is None:
            raise ImportError("it is not installed")
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
    except (ImportError, ValueError) as error:  # ValueError: built for another NumPy
        cause = " ".join(str(error).split())
        raise ToplineError(
            f"audio needs pyworld, which cannot be loaded ({cause}); "
            "run `pip install --force-reinstall --no-cache-dir pyworld`"
        ) from error
    return module


def analyze(
    samples: NDArray[np.floating],
    sample_rate: int,
    *,
    frame_s: float = 0.005,
    f0_hz: Doubles | None = None,
) -> Frames:
    """Take one channel of a recording apart. Harvest tracks F0 unless `f0_hz` gives it."""
    pyworld = load_pyworld()
    signal = _doubles(samples)
    # Harvest voices generously and relies on D4C to overrule it; a caller's F0 is trusted.
    voicing = {} if f0_hz is None else {"threshold": 0.0}
    if f0_hz is None:
        f0_hz, _ = pyworld.harvest(signal, sample_rate, frame_period=frame_s * 1000)
    f0_hz = _doubles(f0_hz)
    times_s = np.arange(len(f0_hz)) * frame_s
    return Frames(
        f0_hz=f0_hz,
        envelope=pyworld.cheaptrick(signal, f0_hz, times_s, sample_rate),
        aperiodicity=pyworld.d4c(signal, f0_hz, times_s, sample_rate, **voicing),
        frame_s=frame_s,
        sample_rate=sample_rate,
    )


def envelope(
    samples: NDArray[np.floating], sample_rate: int, f0_hz: Doubles, frame_s: float, fft_size: int
) -> Doubles:
    """CheapTrick's envelope alone. F0 must exceed three times the FFT's step, or be 0."""
    times_s = np.arange(len(f0_hz)) * frame_s
    power: Doubles = load_pyworld().cheaptrick(
        _doubles(samples), _doubles(f0_hz), times_s, sample_rate, fft_size=fft_size
    )
    return power


def synthesize(frames: Frames) -> Doubles:
    """Put frames together again, as `len(f0_hz) * frame_s` seconds of samples.

    The same frames give the same samples in any thread: from pyworld 0.3.5 on, each call seeds
    a noise generator of its own.
    """
    samples: Doubles = load_pyworld().synthesize(
        _doubles(frames.f0_hz),
        _doubles(frames.envelope),
        _doubles(frames.aperiodicity),
        frames.sample_rate,
        frames.frame_s * 1000,
    )
    return samples


def lowest_f0_hz(sample_rate: int, fft_size: int) -> float:
    """WORLD takes any lower F0 for unvoiced, as its period would not fit the FFT."""
    return sample_rate // fft_size + 1.0


def _doubles(array: NDArray[np.floating]) -> Doubles:
    return np.ascontiguousarray(array, dtype=np.float64)
