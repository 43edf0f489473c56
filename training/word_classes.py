"""Derive the open word classes from WordNet.

    python -m training.word_classes [--wordnet FOLDER]

This needs WordNet 3.0's database files, as Debian's `wordnet-base` installs them.
"""

import argparse
import textwrap
from collections.abc import Iterator
from pathlib import Path

from topline.core.files import write_text
from topline.frontend.syntax.classes import DERIVED
from training.alternatives import Part
from training.parser.wordnet import DEBIAN_FOLDER

HEADER = "# Open word classes, from WordNet 3.0 by training.word_classes. Edit classes.txt instead."

# Each class is what lies under some synsets, as lemma.sense, less what lies under those after a
# minus. A word belongs if that is among so many of its commonest senses.
NOUNS = {
    "person": (1, "person.1"),
    "kin": (1, "relative.1"),
    "title": (1, "title.6 nobleman.1 military_officer.1 clergyman.1 head_of_state.1"),
    "animal": (1, "animal.1"),
    "time-unit": (1, "time_unit.1 decade.1 century.1 millennium.1 semester.1 -day.1"),
    "holiday": (1, "holiday.2"),
    "measure": (1, "unit_of_measurement.1 containerful.1 -monetary_unit.1"),
    "material": (
        1,
        "metal.1 alloy.1 fabric.1 wood.1 building_material.1 leather.1 plastic.1 synthetic_resin.1 "
        "glass.1 rock.2 gem.2 precious_stone.1 ceramic_ware.1 -piece_of_cloth.1",
    ),
    "food": (1, "food.1 food.2 -meal.1 -vitamin.1 -water.6"),
    "dish": (1, "dish.2 dessert.1 pastry.2 sauce.1 conserve.1"),
    "room": (1, "room.1"),
    "place": (1, "room.1 building.1 housing.1 geographical_area.1 district.1"),
    "institution": (1, "organization.1"),
    "container": (1, "container.1 -wheeled_vehicle.1"),
    "machine": (2, "machine.1 appliance.2 electronic_equipment.1 mechanical_device.1"),
}
VERBS_OF_SAYING = "utter.2 talk.2 shout.2 ask.1 answer.1 complain.1 laugh.1 note.1 admit.1"
# The lexicographers' files of verbs.
CHANGE_AND_WEATHER, CONTACT_AND_MOTION = (30, 43), (35, 38)
# The verb frames "Something ----s" and "Somebody ----s".
OF_A_THING, OF_A_PERSON = 1, 2
MACHINE_SENSES = 3
"""A word that is a machine in one of so many senses is no person: "printer", "monitor"."""


def under(part: Part, roots: str, senses: int) -> set[str]:
    offsets: set[str] = set()
    for root in roots.split():
        lemma, _, sense = root.removeprefix("-").partition(".")
        own = set(part.under(part.senses[lemma][int(sense) - 1]))
        offsets = offsets - own if root[0] == "-" else offsets | own
    return part.words(offsets, senses)


def event_verbs(verbs: Part) -> set[str]:
    """Those whose commonest sense is something that a thing does or undergoes, with no object."""
    happenings = (
        offset
        for offset, synset in verbs.synsets.items()
        if OF_A_THING in synset.frames
        and (
            synset.file in CHANGE_AND_WEATHER
            or (synset.file in CONTACT_AND_MOTION and OF_A_PERSON not in synset.frames)
        )
    )
    return verbs.words(happenings, 1) | under(verbs, "sound.2 flow.2 leak.2", 1)


def lines(folder: Path) -> Iterator[str]:
    nouns, verbs = Part(folder, "noun"), Part(folder, "verb")
    found = {name: under(nouns, roots, senses) for name, (senses, roots) in NOUNS.items()}
    found["person"] -= under(nouns, NOUNS["machine"][1], MACHINE_SENSES)
    found["machine"] -= found["person"] | found["animal"]
    classes = {f"{name} (nouns)": words for name, words in found.items()}
    classes["verb-of-saying (verbs)"] = under(verbs, VERBS_OF_SAYING, 1)
    classes["event-verb (verbs)"] = event_verbs(verbs)
    for name, words in classes.items():
        yield textwrap.fill(f"{name}: {' '.join(sorted(words))}", 100, subsequent_indent="    ")


def main() -> None:
    parser = argparse.ArgumentParser(description="Derive the open word classes from WordNet.")
    parser.add_argument("--wordnet", type=Path, default=DEBIAN_FOLDER, metavar="FOLDER")
    parser.add_argument("--output", type=Path, default=DERIVED, metavar="FILE")
    arguments = parser.parse_args()
    found = list(lines(arguments.wordnet))
    write_text(arguments.output, "\n".join([HEADER, *found, ""]))
    print(f"{len(found)} classes written to {arguments.output}")


if __name__ == "__main__":
    main()
