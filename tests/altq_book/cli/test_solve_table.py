"""`altq solve --table`, on queues that are always shown and so have a closed form."""

import csv
import io
import json
import shlex
from pathlib import Path

import pytest
from support import altq

from altq_book.cli import main

COMMON = "-p mu 1 -p R 3.5 -p C 1 -p gamma 1 -p B 1"


def throughput(lam):
    return 1 - 1 / (1 + lam + lam**2 + lam**3)


@pytest.fixture
def solve(folder, capsys):
    def run(table, words=COMMON, status=0):
        Path("t.csv").write_text(table, encoding="utf-8")
        assert main(["solve", "--table", "t.csv", *shlex.split(words)]) == status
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


def test_servers_are_a_column_in_every_row_once_one_has_several(solve):
    printed = solve("lam,Servers,series\n1,,first\n2,2,second\n")
    one, two = rows(printed)
    assert (one["servers"], two["servers"], two["n_e"]) == ("1", "2", "7")
    # The lengths 0 to 6 have the weights 1, 2, ..., 2, and at the last she balks.
    assert float(two["throughput"]) == pytest.approx(2 * 13 / 15)
    assert solve(printed.out, "").out == printed.out
    assert "t.csv, line 2: servers = 1.5" in solve("lam,servers\n1,1.5\n", status=2).err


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
        ("No.,lam,day\n7,1,2027-01-05\n9,2,2nd of May", [1, 2], "'No.'"),
        ("lam,q,throughput\n1,0.5,0.7\n2,0.1,0.9", [1, 2], "'q'"),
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


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        *[("entry fee", x) for x in ("3 4", "€3 €4", "n/a 3", '"3,50€" -', "5% 1/2", "-inf ∞")],
        *[("penalty", "1 2"), ("benefit", "9 9"), ("q", "0.5 1"), ("id", "0.5 1.5")],
        ("lamda", "a b"),
    ],
)
def test_an_unknown_column_of_numbers_stops_the_command_until_it_is_ignored(solve, column, cells):
    table = "lam,{}\n1,{}\n2,{}".format(column, *cells.split())
    printed = solve(table, status=2)
    assert f"line 1: unknown parameter '{column}'" in printed.err and not printed.out
    advice = printed.err.partition("add ")[2].removesuffix(")\n")
    assert advice == f'--ignore "{column}"'
    for words in (advice, advice.upper().replace("IGNORE", "ignore"), "--ignore 2"):
        printed = solve(table, f"{COMMON} {words}")
        assert [row["lam"] for row in rows(printed)] == ["1", "2"] and not printed.err


def test_a_parameters_own_column_can_be_ignored_in_either_kind_of_file(solve):
    Path("p.csv").write_text("f_s,staff\n0.5,4")
    (row,) = rows(solve("lam,R\n1,9", f"{COMMON} -f p.csv --ignore R --ignore staff"))
    assert (row["R"], row["f_s"]) == ("3.5", "0.5")
    assert "no column is left" in solve("lam\n1", f"{COMMON} --ignore lam", status=2).err
    assert '--ignore "1"' in solve(",lam\n0.5,1", status=2).err


def test_results_are_utf_8_whatever_the_code_page(folder):
    Path("t.csv").write_text("name,lam\nŁódź λ,1", "utf-8")
    result = altq("solve", "--table", "t.csv", *COMMON.split(), env={"PYTHONIOENCODING": "cp1252"})
    assert result.stdout.splitlines()[1].startswith("Łódź λ,1,")


@pytest.mark.exhaustive
def test_the_most_rows_are_solved_and_their_results_can_be_read_again(solve):
    printed = solve("name,lam\n" + "".join(f"case {i},{i / 7e4}\n" for i in range(1, 100_001)))
    assert float(rows(printed)[-1]["throughput"]) == pytest.approx(throughput(10 / 7))
    assert solve(printed.out, "").out == printed.out


def test_a_long_table_meets_the_limit_on_rows_before_that_on_bytes(solve):
    table = "name,lam\n" + "a case with a name,0.123456789\n" * 100_001
    assert "more rows under the header than the limit of 100,000" in solve(table, status=2).err


def test_the_best_policy_of_each_row_with_progress(solve, monkeypatch):
    """With no reneging and lam = 1, the best share is 1/sqrt(3)."""
    monkeypatch.setattr("altq_book.cli.solve.PATIENCE", -1)
    table = "lam,min cycle,theta\n1,,3\n1,2,\n0.1,,\n"
    printed = solve(table, "--best Throughput -p mu 1 -p R 3 -p C 1 -p r -inf")
    fast, slow, quiet = rows(printed)
    assert [float(fast[k]) for k in ("gamma", "B", "q", "throughput")] == pytest.approx(
        [3**-0.5, 0, 1, 1 - 1 / (3 + 3**0.5)]
    )
    assert (slow["B"], quiet["policy"], quiet["throughput"][:3]) == ("2", "never show", "0.1")
    assert "2 of 3 rows solved" in printed.err and "theta" not in fast
    assert "line 2: This model sits on a jump of n_e = 3" in printed.err
    assert "The same goes for 2 other rows." in printed.err


def test_the_best_policy_of_one_system(capsys):
    words = ["solve", "--best", "surplus", *shlex.split("-p lam 2.5 -p mu 1 -p R 8 -p C 1")]
    assert main(words) == 0
    text = capsys.readouterr().out
    assert text.startswith("For surplus, hide the queue 3.5%") and text.count("jump") == 1
    assert main([*words, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["surplus"] >= 0.661551


@pytest.mark.parametrize(
    ("table", "words", "message"),
    [
        ("lam\n1", "--best surplu", "did you mean 'surplus'?"),
        ("lam,min_cycle\n1,0\n1,-1", "--best surplus", "line 3"),
        ("lam,min_cycle\n1,1", "", "unknown parameter 'min_cycle'"),
    ],
)
def test_a_bad_search_prints_nothing(solve, table, words, message):
    printed = solve(table, f"{COMMON} {words}", status=2)
    assert message in printed.err and not printed.out
