"""Rule files. One that is accepted must also read a text without a fault."""

import tempfile
from pathlib import Path

from topline import Pipeline

PARSED = list(Pipeline().parse('"We shipped 12 units," said Ann. Did the (old) ferry leave, Tom?'))
SEEDS = [
    "rule a\n match: NUM [unit/units]\n accent: none\n example: Two units.\n",
    "rule b\n match: ^ (<person>&!:quoted | ADJ* NOUN+)? [_] mark=comma $\n pitch: 2\n by: rarity",
    "class person\n nouns: unit\nrule quotation\n pitch: 3\n rate: 0.5\nrule pace\n state: off",
    "rule c\n match: ferry\n break: major\n before: comma\nrule d\n match: _\n tune: H-H% H-",
    "rule e\n match: [:content _]\n nucleus: earlier\n where: at the close\n",
    "rule f\n match: _\n type: L*\n height: 0.3\n chance: 0.5 per phrase\n",
    "rule g\n match: lemma=ship\n pause: 1",
    "rule h\n match: _\n line: 3\n sag: 2\n edge: -4\n by: said",
]


def rule_file(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "own.rules")
        path.write_bytes(text.encode(errors="surrogatepass"))
        pipeline = Pipeline(rules=path)
    assert list(pipeline.realize(map(pipeline.label, PARSED)))


TARGETS = {"rule_file": (rule_file, [f"topline rules 1\n{seed}" for seed in SEEDS])}
