"""How much a PDF would have pypdf read, found before any of it is parsed.

A page may draw forms, which may draw others, and pypdf parses a form again each time it is drawn.
"""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from topline.core.errors import InputError

MAX_PAGE_BYTES = 20_000_000
"""One page's drawing instructions, unpacked. A page of text has some kilobytes."""
MAX_RATIO = 50
"""All pages' instructions to the size of the file. Text gives under 10."""
RATIO_FROM_BYTES = 2_000_000
MAX_FORM_DEPTH = 20
DRAWING_BYTES = 200
"""What it costs to draw a form at all."""

_DRAWN = re.compile(rb"/([^\s/\[\]()<>{}%]++)[^/(]*?Do\b")
_ESCAPE = re.compile(rb"#([0-9a-fA-F]{2})")


def too_much(name: str, fact: str) -> InputError:
    return InputError(f"cannot read {name}: {fact}, which is past the limit; divide it")


def entries(resources: Any, kind: str) -> dict[str, Any]:
    """A page's or form's fonts, or its pictures and forms, by name."""
    found = _entry(resources, kind)
    return {k: v.get_object() for k, v in found.items()} if isinstance(found, dict) else {}


def check_cost(pages: Iterable[Any], size: int, name: str) -> None:
    cost = _Cost(max(RATIO_FROM_BYTES, MAX_RATIO * size), name)
    for page in pages:
        cost.add_page(page)


def _entry(holder: Any, key: str) -> Any:
    return holder[key] if isinstance(holder, dict) and key in holder else None


class _Cost:
    def __init__(self, budget: int, name: str) -> None:
        self._budget, self._name = budget, name
        self._forms: dict[int, int] = {}
        self._seen: set[int] = set()

    def add_page(self, page: Any) -> None:
        contents, resources = _entry(page, "/Contents"), _entry(page, "/Resources")
        streams = [c.get_object() for c in contents] if isinstance(contents, list) else [contents]
        parts, size = [], 0
        for stream in streams:
            parts.append(self._data(stream))
            self._check(size := size + len(parts[-1]))
        self._spend(size + self._drawn(b"\n".join(parts), resources, 0))

    def _data(self, stream: Any) -> bytes:
        data: bytes = stream.get_data() if hasattr(stream, "get_data") else b""
        self._check(len(data))
        return data

    def _drawn(self, data: bytes, resources: Any, depth: int) -> int:
        """The cost of the forms that some instructions draw. A font's map is paid for once."""
        if id(resources) not in self._seen:
            self._seen.add(id(resources))
            for font in entries(resources, "/Font").values():
                if id(font) not in self._seen:
                    self._seen.add(id(font))
                    self._spend(len(self._data(_entry(font, "/ToUnicode"))))
        total, objects = 0, _entry(resources, "/XObject")
        names = Counter(match[1] for match in _DRAWN.finditer(data)) if b"Do" in data else {}
        for written, times in names.items():
            name = _ESCAPE.sub(lambda code: bytes([int(code[1], 16)]), written)
            form = _entry(objects, "/" + name.decode("utf-8", "replace"))
            self._check(total := total + times * self._form(form, resources, depth))
        return total

    def _form(self, form: Any, around: Any, depth: int) -> int:
        from pypdf.generic import NameObject

        if not isinstance(form, dict) or _entry(form, "/Subtype") == "/Image":
            return 0
        if depth >= MAX_FORM_DEPTH:
            raise too_much(self._name, f"its forms are nested over {MAX_FORM_DEPTH} deep")
        if id(form) not in self._forms:
            self._forms[id(form)] = DRAWING_BYTES  # for a form that draws itself
            data = self._data(form)
            if b"BT" not in data and b"Do" not in data:
                # It has no text, so pypdf may pass over it as it does over a picture.
                form[NameObject("/Subtype")] = NameObject("/Image")
                self._spend(len(data))
                return 0
            # A form with no resources has its page's, without which pypdf would drop its text.
            form.setdefault(NameObject("/Resources"), around)
            resources = _entry(form, "/Resources")
            self._forms[id(form)] += len(data) + self._drawn(data, resources, depth + 1)
        return self._forms[id(form)]

    def _spend(self, size: int) -> None:
        self._check(size)
        self._budget -= size

    def _check(self, size: int) -> None:
        if size > min(MAX_PAGE_BYTES, self._budget):
            limits = f"{MAX_PAGE_BYTES // 10**6} MB a page, or {MAX_RATIO} times its size"
            raise too_much(self._name, f"its pages and their forms unpack to over {limits}")
