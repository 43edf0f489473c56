import pytest

from topline.core.tables import read_table


def names_word(cells):
    return "word" in [cell.strip().lower() for cell in cells]


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("above", ["", "My words, May\r\n\r\n", "sep={}\r\n", "\ufeff"])
def test_a_table_is_found_however_it_was_saved(delimiter, above):
    text = (above + "Word{}say\r\n{}\r\nfoo{}fu\r\n").replace("{}", delimiter)
    table = read_table(text, is_header=names_word)
    assert table.delimiter == delimiter
    assert table.header.cells == ["Word", "say"]
    assert table.rows[-1] == (table.header.line + 2, ["foo", "fu"])


def test_a_spreadsheets_quotes_are_removed_and_an_authors_are_kept():
    saved = read_table('a,"one, two\nthree"\nb,four', is_header=names_word)
    assert [tuple(row) for row in saved.rows] == [(1, ["a", "one, two\nthree"]), (3, ["b", "four"])]
    written = read_table('a|"Go on\nb|now," he said', is_header=names_word)
    assert [row.cells[1] for row in written.rows] == ['"Go on', 'now," he said']
