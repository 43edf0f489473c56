"""Programs that were written against a release keep working."""

import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from public_surface import surface
from serving import serving

import topline
from topline.core import registry

RELEASES = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("*/surface.json"))
}


@pytest.fixture(params=RELEASES)
def released(request):
    return RELEASES[request.param]


@pytest.fixture(scope="module")
def today():
    return surface()


def test_every_name_and_member_is_still_there(today, released):
    assert set(released["python"]) <= set(today["python"])


def test_every_call_still_fits_its_signature(today, released):
    for name, old in released["python"].items():
        if old is None:
            continue
        new = today["python"][name]
        positional = [each.strip("=") for each in old if each[0] != "*"]
        assert [each.strip("=") for each in new[: len(positional)]] == positional, name
        assert {each.strip("*=") for each in old} <= {each.strip("*=") for each in new}, name
        assert _required(new) <= _required(old), name


def _required(parameters):
    return {each.strip("*") for each in parameters if not each.endswith("=")}


@pytest.mark.parametrize("part", ["flags", "entry points"])
def test_every_command_flag_and_entry_point_is_still_there(today, released, part):
    for name, old in released[part].items():
        assert set(old) <= set(today[part][name]), name


def test_every_method_preset_and_voice_is_still_there(released):
    for kind, names in released["methods"].items():
        assert set(names) <= set(registry.names(kind))


def test_plugins_are_found_in_the_same_groups(tmp_path, released):
    info = tmp_path / "plugin-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: plugin\nVersion: 1\n")
    kinds = list(released["methods"])
    (info / "entry_points.txt").write_text("".join(f"[topline.{k}]\nmine = a:b\n" for k in kinds))
    command = [sys.executable, "-m", "topline", "list"]
    listed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert listed.count(b"\n  mine ") == len(kinds)


@pytest.mark.parametrize(
    ("version", "method"),
    sorted({(v, key.split(".")[0]) for v, each in RELEASES.items() for key in each["constants"]}),
)
def test_every_constant_is_still_accepted(version, method):
    released = RELEASES[version]
    constants = {k: v for k, v in released["constants"].items() if k.split(".")[0] == method}
    chosen = {kind: method for kind, names in released["methods"].items() if method in names}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", topline.ToplineWarning)  # a constant may have retired
        [sentence] = topline.analyze("The goose flew home.", constants=constants, **chosen)
    assert sentence.f0.hz.max() > 0


def test_every_route_is_still_served():
    with serving() as server:
        lists = "/v1/models", "/v1/audio/models", "/v1/audio/voices"
        for path in ("/", "/health", "/openapi.json", *lists):
            assert server.ask(path).status == 200, path
        for path in ("/v1/audio/speech", "/v1/analyze", "/playground"):
            assert server.ask(path, {"input": "Hi."}).status == 200, path
