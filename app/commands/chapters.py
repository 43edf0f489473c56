"""`topline chapters`: a book's chapters, with the numbers that `--chapters` takes."""

import argparse
import sys

from topline.core.errors import InputError
from topline.frontend.documents.left_out import count_words
from topline.frontend.reading import read
from topline.inputs.chapters import chosen
from topline.inputs.document import Document


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a book, or - for standard input")
    parser.add_argument("-i", "--input", metavar="FILE", help="the same, as other commands take it")
    parser.add_argument("--encoding", metavar="NAME", help="the input's, where it is in doubt")


def run(arguments: argparse.Namespace) -> None:
    if (arguments.file is None) == (arguments.input is None):
        raise InputError("give one FILE, whose chapters are to be listed")
    path = arguments.input or arguments.file or ""
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed; give the book as FILE")
    document = Document(sys.stdin.buffer if path == "-" else path, encoding=arguments.encoding)
    chapters = chosen(document, None)
    print(", by ".join(filter(None, (document.title or document.name, document.author))))
    print("chapter    words  title")
    for chapter in chapters:
        words = sum(count_words(sentence.plain) for sentence in read(chapter))
        print(f"{chapter.number:7}  {words:7,}  {chapter.title}")
