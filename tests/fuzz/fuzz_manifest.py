"""Fuzz target for a batch's manifest, and the ids in it."""

import ntpath
import posixpath

from topline.batch.manifests import parse_manifest
from topline.batch.output_folder import check_id
from topline.core.errors import InputError

SEEDS = [
    'LJ001-0001|"In 1455, he said|"In fourteen fifty-five, he said\nwavs/b.wav|so."|so."\n',
    '{"id": "part/a", "text": "One.\\nTwo."}\n{"id": 7, "text": "../x", "other": [1, {}]}\n',
    'sep=;\nTitle\nid;speaker;text\r\na;x;"One; ""two"".\nThree."\r\n;;\r\nb;y;Four.\r\n',
    "Text\tID\nOne, two.\ta\nThree.\tC:\\b\n",
]


def check_manifest(text):
    items = parse_manifest(text, "manifest")
    assert any(not item.problem for item in items)
    for item in items:
        try:
            check_id(item.id)
        except InputError:
            continue
        # On Windows itself, any colon is refused.
        for paths in [posixpath] if ":" in item.id else [posixpath, ntpath]:
            inside = paths.normpath(paths.join("/out", item.id + ".wav"))
            assert inside.startswith(paths.normpath("/out") + paths.sep)


TARGETS = {"manifest": (check_manifest, SEEDS)}
