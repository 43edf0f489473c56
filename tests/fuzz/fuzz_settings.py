"""Fuzz targets for settings files and phrasing weights."""

import json
import math
import tempfile
from contextlib import contextmanager
from pathlib import Path

import topline
from topline.pipeline.settings import read_settings
from topline.prosody.phrasing.strength import load_weights

SETTINGS = {
    "format": "topline-settings",
    "version": 1,
    "methods": {"accents": "liberman", "contour": "tobi"},
    "constants": {"liberman.weak": 0.5, "tobi.rise_s": 0.1, "enhance.endings": False},
}
WEIGHTS = '{"version": 1, "weights": {"any gap": -6.0, "heavy subject": 12.0}}'


@contextmanager
def saved(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.json").write_bytes(text.encode(errors="replace"))
        yield str(Path(folder, "a.json"))


def check_settings(text):
    with saved(text) as path:
        methods, constants = read_settings(path)
    if not any(".py" in name for name in methods.values()):
        assert topline.Pipeline(**methods, constants=constants).sample_rate


def check_weights(text):
    with saved(text) as path:
        assert all(map(math.isfinite, load_weights(path).values()))


TARGETS = {
    "settings": (check_settings, [json.dumps(SETTINGS)]),
    "phrasing_weights": (check_weights, [WEIGHTS]),
}
