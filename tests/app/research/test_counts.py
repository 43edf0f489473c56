"""Tables of counts as people keep them: with totals, ages and a spreadsheet's habits."""

import pytest

from topline.core.errors import InputError, ToplineWarning
from topline.research.listening.counts import read_counts

pytestmark = pytest.mark.filterwarnings("error")

HEAD, ROWS = "listener,old,new\n", "L1,12,28\nL2,15,25\n"
VOTES = {"L1": (12, 28), "L2": (15, 25)}


@pytest.fixture
def read(tmp_path):
    def votes(table, encoding="utf-8", **options):
        (tmp_path / "c.csv").write_bytes(table.encode(encoding))
        found = read_counts([str(tmp_path / "c.csv")], **options)
        assert [name.lower() for name in found.methods] == ["old", "new"]
        return {c.listener.name if c.listener else n: c.votes for n, c in enumerate(found.counts)}

    return votes


@pytest.mark.parametrize(
    "name", ["Grand Total", "Sum", "Total:", "TOTAL", "Gesamtergebnis", "Итого", "合计", "All", ""]
)
def test_a_total_is_no_listener(read, name):
    assert read(f"{HEAD}{ROWS}{name},27,53") == VOTES
    assert read(f"{HEAD}{name},27,53\n{ROWS}") == VOTES


def test_a_total_in_any_language_is_known_by_its_sums(read):
    table = f"{HEAD}{ROWS}Jumla,27,53"
    with pytest.warns(ToplineWarning, match="line 4: 'Jumla' is the sum.*--all-rows"):
        assert read(table) == VOTES
    assert read(table, all_rows=True) == VOTES | {"Jumla": (27, 53)}


def test_subtotals_and_means_are_left_out(read):
    table = "listener,sex,old,new\nL1,f,12,28\nf Total,,12,28\nL2,m,15,25\nm Total,,15,25\n"
    assert read(table + "Grand Total,,27,53\nMean,,13.5,26.5\n%,,34%,66%") == VOTES
    with pytest.warns(ToplineWarning, match="is the sum"):
        assert len(read(f"{HEAD}{ROWS}Women,27,53\nL3,1,2\nL4,3,4\nMen,4,6\nBoth,31,59")) == 4


def test_a_listener_who_only_looks_like_a_total_counts(read):
    assert len(read(f"{HEAD}L1,1,2\nL2,2,1\nL3,3,3")) == 3
    assert len(read(f"{HEAD}Ann,1,0\nBob,0,1\nCarl,1,1\nDee,2,0\nEd,1,5")) == 5
    assert len(read(f"{HEAD}{ROWS}Sum,20,20\nSD,21,19")) == 4


@pytest.mark.parametrize(
    "table",
    [
        "listener,age,old,new\nL1,30,12.0,28\nL2,41,15.0,25",
        "listener,old,new,total\nL1,12,28,40\nL2,15,25,40\nTotal,27,53,80",
        "listener,old,new,jumla\nL1,12,28,40\nL2,15,25,40",
        "listener,old,new,% old\nL1,12,28,30\nL2,15,25,38",
        "Participant ID;Old;New;;\r\nL1;12,00;28,00;;\r\n;;;;\r\nL2;15,00;25,00;;\r\n",
        "Results, May 2024\n\n,listener,old,new\n0,L1,12,28\n1,L2,15,25",
        f"```csv\n{HEAD}L1,1.2E+01,28\nL2,１５,25\n```",
        f"{HEAD}L1,12,28\n{HEAD}L2,15,25",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_only_the_methods_columns_are_votes(read, table, encoding):
    assert read(table, encoding) == VOTES


def test_a_pivot_tables_rows_are_summed_once(read):
    table = f"Sum of votes,Column Labels,\nRow Labels,old,new\n{ROWS}Grand Total,27,53"
    assert list(read(table).values()) == list(VOTES.values())


@pytest.mark.parametrize(
    "table",
    [
        "listener,age,old\nL1,30,12\nL2,41,15",
        "listener,old,total\nL1,12,40\nL2,15,40",
        "listener,old,jumla\nL1,12,40\nL2,15,40\nL3,9,40",
        "listener,umri,old,new\nL1,30,12.5,28\nL2,41,15.5,25",
    ],
)
def test_a_doubt_about_the_methods_is_refused(read, table):
    with pytest.raises(InputError, match="--methods"):
        read(table)
