"""`altq solve --table`, on queues that are always shown and so have a closed form."""

import csv
import io
import json
from pathlib import Path

import pytest

from altq_book.cli import main

COMMON = "-p mu 1 -p R 3 -p C 1 -p gamma 1 -p B 1"


def throughput(lam):
    return 1 - 1 / (1 + lam + lam**2 + lam**3)


@pytest.fixture
def solve(folder, capsys):
    def run(table, words=COMMON, status=0):
        Path("t.csv").write_text(table, encoding="utf-8")
        assert main(["solve", "--table", "t.csv", *words.split()]) == status
        return capsys.readouterr()

    return run


def rows(printed):
    return list(csv.DictReader(io.StringIO(printed.out)))


def test_a_row_for_each_row_and_its_output_is_a_table_again(solve):
    printed = solve("name;λ;r;notes\n=1+1;0,5;-inf;slow\n;2;;\n")
    first, second = rows(printed)
    assert [float(x["throughput"]) for x in (first, second)] == pytest.approx(
        [throughput(0.5), throughput(2)], rel=1e-14
    )
    assert (first["name"], first["r"], first["n_s"], second["n_s"]) == ("'=1+1", "-inf", "inf", "3")
    assert "column 'notes' is not a parameter, and is ignored" in printed.err
    assert solve(printed.out, "").out == printed.out


def test_json(solve):
    first, second = json.loads(solve("lam,r\n1,-inf\n2,0", COMMON + " --json").out)
    assert (first["n_s"], second["throughput"]) == ("inf", pytest.approx(throughput(2)))


def test_each_row_may_use_either_notation(solve):
    Path("p.yaml").write_text("{lam: 1, mu: 1, R: 3, C: 1, theta: 2, zeta: 4}")
    found = rows(solve("gamma,zeta\n100%,\n,0\n", "-f p.yaml"))
    switching = [[row[name] for name in ("theta", "zeta", "gamma", "B")] for row in found]
    assert switching == [["", "", "1", "0.75"], ["2", "0", "", ""]]
    assert [float(row["throughput"]) for row in found] == pytest.approx([3 / 4] * 2)


@pytest.mark.parametrize(
    ("table", "rates", "said"),
    [
        (",lam\n0,1\n1,2", [1, 2], "column 1, which has no name, is not a parameter"),
        ("Unnamed: 0,lam\n0,1\n1,2", [1, 2], "column 'Unnamed: 0' is not"),
        ("name,lam\na,1\nb,2\nTotal,3", [1, 2], "line 4: the row 'Total' is a total"),
        ("lam,f_s\n1,0\n2,0\nSumme:,", [1, 2], "line 4: the row 'Summe:' is a total"),
        ("name,lam\na,1\nb,2\ntotal,9", [1, 2, 9], "is not the sum of those above it"),
        ("lam,notes\n1\n2,a", [1, 2], "'notes'"),
    ],
)
def test_what_is_not_a_case_is_left_out_with_a_note(solve, table, rates, said):
    printed = solve(table)
    assert [float(row["lam"]) for row in rows(printed)] == rates and said in printed.err


@pytest.mark.parametrize(
    ("table", "message"),
    [("lam,R\n1,3\n1,0.5", "t.csv, line 3: R = 0.5 breaks"), ("lam,R\n1,3\n,3", "line 3: lam is")],
)
def test_a_bad_row_is_named_and_nothing_is_printed(solve, table, message):
    printed = solve(table, status=2)
    assert message in printed.err and not printed.out
