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
    "/data/a.wav|67|Dr. Lee left.|1.5\n/data/b.wav|3|It rained, so we stayed.|2\n",
    'file_name,transcription\na.wav,"One, two."\n',
    'The goose flew home, at last.\n"Go," he said.\n',
    'id,text,notes\na,When it rains, we stay\nb,"Go\nc,1,000 came.\nd,On",e\n',
    "Line\nText\n\nCircle\n",
    '( a01 "One." )\n( a02 "Two." )\n',
    '[{"audio": {"path": "a.wav"}, "sentence": "One."},\n {"id": 2, "text": "Two."}]',
]


def check_manifest(text):
    items = parse_manifest(text, "manifest", {0: "2", 1: "text"}.get(len(text) % 10))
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
