"""EPUB 2 and 3: the files of the spine in order, divided into chapters by the contents."""

import re
import warnings
from collections.abc import Iterator
from functools import cache

from topline.core.errors import InputError, ToplineWarning
from topline.frontend.documents import css
from topline.frontend.documents.archive import Archive, resolve
from topline.frontend.documents.html import chapter_blocks
from topline.frontend.documents.left_out import LeftOut
from topline.frontend.documents.outline import chapter_titles, names_a_chapter
from topline.frontend.documents.prose import Block, Contents, Cover, Opening, in_pieces, opening
from topline.frontend.documents.sizes import shown_text
from topline.frontend.documents.tree import Node, parse

CONTAINER = "META-INF/container.xml"
_ENCRYPTION = "META-INF/encryption.xml"
_FONT_OBFUSCATION = ("http://www.idpf.org/2008/embedding", "http://ns.adobe.com/pdf/enc#RC")
_LICENCES = ("META-INF/rights.xml", "META-INF/license.lcpl", "META-INF/sinf.xml")
_FONT = re.compile(r"\.(?:[ot]tf|woff2?)$", re.IGNORECASE)
_MOST_FALLBACKS = 10
_DEEPEST_CONTENTS = 8
_BARE_CONTENTS = 2
"""Contents this short were made up by a converter, so "Chapter 3" in the text counts too."""

Starts = dict[str, dict[str, str]]
"""For each file, the titles of the chapters that start in it, by fragment; "" is its start."""


def read_epub(archive: Archive) -> Contents:
    _refuse_drm(archive)
    book = _Book(archive)
    return Contents(in_pieces(book.items()), book.title, book.author, book.cover())


def _refuse_drm(archive: Archive) -> None:
    """Fonts are scrambled in many books that have no DRM."""
    if _ENCRYPTION not in archive:
        return
    for entry in parse(archive.text(_ENCRYPTION), xml=True).find("encrypteddata"):
        method = entry.child("encryptionmethod").get("algorithm")
        target = entry.child("cipherdata").child("cipherreference").get("uri")
        if method not in _FONT_OBFUSCATION and not _FONT.search(target):
            raise _protected(archive)


def _protected(archive: Archive) -> InputError:
    return InputError(
        f"cannot read {archive.name}: its text is encrypted with DRM, which only the seller's "
        "reader opens; get a DRM-free copy"
    )


class _Book:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._sheet = cache(self._parsed_sheet)
        self._left_out = LeftOut()
        roots = (
            parse(archive.text(CONTAINER), xml=True).find("rootfile")
            if CONTAINER in archive
            else ()
        )
        paths = [resolve("", root.get("full-path"))[0] for root in roots]
        paths += [name for name in archive.names() if name.lower().endswith(".opf")]
        if not (paths := [path for path in paths if path in archive]):
            raise archive.damaged("it has no package file")
        self._path = paths[0]
        self._package = parse(archive.text(self._path), xml=True)
        self._manifest = {item.get("id"): item for item in self._package.find("item")}
        self._refined: dict[tuple[str, str], list[str]] = {}
        """What EPUB 3 says of an element of the metadata, by its id and the property."""
        for meta in self._package.find("meta"):
            key = meta.get("refines").rpartition("#")[2], meta.get("property")
            if all(key):
                self._refined.setdefault(key, []).append(meta.text.strip().lower())
        titles = self._facts("title", "title-type")
        self.title = next((text for text, kinds in titles if "main" in kinds), "")
        self.title = self.title or next((text for text, _ in titles), "")
        creators = self._facts("creator", "role")
        self.author = ", ".join(text for text, roles in creators if not roles or "aut" in roles)

    def cover(self) -> Cover | None:
        named = [m.get("content") for m in self._package.find("meta") if m.get("name") == "cover"]
        pictures = [i for i in self._manifest.values() if i.get("media-type").startswith("image/")]
        marked = [i for i in pictures if "cover-image" in i.get("properties").split()]
        marked += [i for i in pictures if i.get("id") in named or i.get("href") in named]
        marked += [i for i in pictures if "cover" in i.get("id").lower() + i.get("href").lower()]
        for item in marked:
            if (path := self._file(item)) in self._archive:
                return Cover(self._archive.data(path), item.get("media-type"))
        return None

    def items(self) -> Iterator[Block | Opening]:
        starts = self._starts()
        is_first, title = True, None
        is_bare = sum(map(len, starts.values())) <= _BARE_CONTENTS
        for path in self._spine():
            blocks = self._blocks(path)
            titles = dict(starts.get(path.casefold(), {}))
            if is_bare:
                named_here = chapter_titles(blocks, top=0)
                blocks = [
                    block._replace(anchors=(*block.anchors, f"#{number}"))
                    for number, block in enumerate(blocks)
                ]
                titles |= {f"#{n}": text for n, text in named_here.items() if len(named_here) > 1}
            anchors = {anchor for block in blocks for anchor in block.anchors}
            # An entry whose fragment is nowhere, or whose file is only a picture, is kept.
            lost = (titles[fragment] for fragment in titles if fragment not in anchors)
            title = next(lost, title)
            for number, block in enumerate(blocks):
                named = [titles.pop(anchor) for anchor in block.anchors if anchor in titles]
                title = named[0] if named else title
                is_unlisted = not number and (is_first or not starts or 0 < block.level <= 2)
                if title is not None or is_unlisted:
                    headings = (b.title for b in blocks[number : number + 5] if b.level)
                    yield opening(title=title or next(headings, ""))
                is_first, title = False, None
                yield block
            if title and re.fullmatch(r"(?i)(?:front )?cover|title ?page|.*contents", title):
                title = None
        self._left_out.report(self._archive.name)

    def _facts(self, name: str, kind: str) -> list[tuple[str, list[str]]]:
        """Each title or creator, with its types or roles: by an attribute, or by `refines`."""
        facts = []
        for node in next(self._package.find("metadata"), self._package).find(name):
            kinds = node.get(kind).lower().split() + self._refined.get((node.get("id"), kind), [])
            if text := " ".join(node.text.split()):
                facts.append((text, kinds))
        return facts

    def _parsed_sheet(self, path: str) -> css.Sheet:
        text = self._archive.data(path).decode("utf-8", "replace")
        return css.Sheet(self._archive.counted(text, "{"))

    def _file(self, item: Node) -> str:
        return resolve(self._path, item.get("href"))[0]

    def _spine(self) -> list[str]:
        """What is marked as outside the reading order is left out, as are the contents."""
        references = list(self._package.find("itemref"))
        has_order = any(each.get("linear") != "no" for each in references)
        paths, others, missing = dict[str, None](), dict[str, None](), []
        for reference in references:
            is_linear = reference.get("linear") != "no" or not has_order
            item = self._manifest.get(reference.get("idref"), Node(""))
            for _ in range(_MOST_FALLBACKS):
                if "html" not in item.get("media-type"):
                    item = self._manifest.get(item.get("fallback") or "\0", item)
            if not item.get("href") or self._file(item) not in self._archive:
                missing += [item.get("href") or reference.get("idref")] * is_linear
            elif "svg" in item.get("media-type"):
                others[self._file(item)] = None
            elif not item.get("media-type").startswith(("image/", "audio/", "video/")):
                (paths if is_linear else others)[self._file(item)] = None
        if not paths:
            raise self._archive.damaged("none of the chapters that it lists is in it")
        if missing:
            more = f" and {len(missing) - 1} more" if missing[1:] else ""
            message = f"{self._archive.name} lists {missing[0][:80]!r}{more}, but does not hold it"
            warnings.warn(f"{message}; the rest is read", ToplineWarning, stacklevel=2)
        for path in (path for path in others if path not in paths):
            root = parse(self._archive.counted(self._archive.data(path).decode("utf-8", "replace")))
            shown = next(root.find("body"), None) or Node("", children=[*root.find("text")])
            self._left_out.add("outside the reading order", shown_text(shown))
        return list(paths)

    def _blocks(self, path: str) -> list[Block]:
        try:
            root = parse(self._archive.text(path))
        except InputError as error:
            if "binary" in str(error) and any(name in self._archive for name in _LICENCES):
                raise _protected(self._archive) from None
            raise
        links = (link for link in root.find("link") if link.get("rel").lower() == "stylesheet")
        paths = (resolve(path, link.get("href"))[0] for link in filter(css.is_for_screen, links))
        sheets = [self._sheet(sheet) for sheet in dict.fromkeys(paths) if sheet in self._archive]
        return chapter_blocks(root, self._left_out, sheets)

    def _starts(self) -> Starts:
        """The top entries of the contents, and deeper ones that begin a file or are "Chapter 3"."""
        path, entries = self._contents()
        depths = [depth for depth, _, _ in entries]
        top = next((d for d in sorted(set(depths)) if sum(e <= d for e in depths) > 1), 0)
        starts: Starts = {}
        for depth, title, link in entries:
            file, fragment = resolve(path, link)
            is_new = file.casefold() not in starts
            if link and (depth <= top or is_new or names_a_chapter(title)):
                starts.setdefault(file.casefold(), {}).setdefault(fragment, " ".join(title.split()))
        return starts

    def _contents(self) -> tuple[str, list[tuple[int, str, str]]]:
        """The file of the contents, and each entry's depth, title and link."""
        items = [i for i in self._manifest.values() if self._file(i) in self._archive]
        for item in (i for i in items if "nav" in i.get("properties").split()):
            lists = list(parse(self._archive.text(self._file(item))).find("nav"))
            toc = [nav for nav in lists if "toc" in nav.get("epub:type").split()] or lists
            if toc and (entries := list(_entries(toc[0], "li", 0))):
                return self._file(item), entries
        for item in (i for i in items if "dtbncx" in i.get("media-type")):
            root = parse(self._archive.text(self._file(item)), xml=True)
            return self._file(item), list(_entries(next(root.find("navmap"), root), "navpoint", 0))
        return "", []


def _entries(parent: Node, name: str, depth: int) -> Iterator[tuple[int, str, str]]:
    """The entries of EPUB 3's nested lists, or of EPUB 2's nested points."""
    for holder in [parent, *parent.elements("ol", "ul")] if depth < _DEEPEST_CONTENTS else ():
        for entry in holder.elements(name):
            if name == "navpoint":
                yield depth, entry.child("navlabel").text, entry.child("content").get("src")
            elif (link := entry.child("a")).name:
                yield depth, link.text, link.get("href")
            yield from _entries(entry, name, depth + 1)
