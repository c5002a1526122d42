"""Names, values and files as people type and save them."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import STORED_BY_88FF9D2

from altq import ParameterError
from altq.core.parameters import NAMES
from altq_book.cli import main
from altq_book.parameters.entries import by_name
from altq_book.parameters.files.parameter_files import read_parameter_file
from altq_book.parameters.overrides import value_of
from altq_book.parameters.parse_values import canonical_name, format_value, parse

CLEAN = {"lam": 0.8, "theta": 0.001, "r": -math.inf, "R": 4}


def read(name, content, encoding="utf-8"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    entries = by_name(read_parameter_file(Path(name), NAMES, encoding=encoding), NAMES)
    return {key: value_of(key, entry) for key, entry in entries.items()}


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *[("1e-3", 0.001), ("-.inf", -math.inf), ("−30", -30), ("∞", math.inf), (" 1 / 3", 1 / 3)],
        *[("[0.8,1.1]", [0.8, 1.1]), ("0.8, 1.1", [0.8, 1.1]), ("0.8,1.1", [0.8, 1.1])],
        *[("7,10,40", [7, 10, 40]), ("1, 100", [1, 100]), ("[1,5]", [1, 5]), ("[3]", [3])],
        *[(np.array([1, 2]), [1, 2]), (np.float32(0.5), 0.5), (["1/2", 2], [0.5, 2]), ("010", 10)],
        *[("50%", 0.5), ("0.7 %", 0.007), ("-1.1%", -0.011), ("10%, 20%", [0.1, 0.2])],
    ],
    ids=str,
)
def test_values(typed, value):
    assert parse("x", typed) == value


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        *[
            (x, "ambiguous")
            for x in (
                "1,000",
                "0,8",
                "0,8%",
                "1,000.5",
                "1.000,5",
                "[1,000]",
                "0,8, 1,1",
                "1,000, 2.5",
                "0,8, 1.1",
            )
        ],
        *[
            (x, "not a number")
            for x in ("nan", "abc", "", "2**3", "10²", "1 000", "%", "1/2%", "(30)", True, None)
        ],
        ("__import__('os')", "not a number"),
        ([[1]], "not a number"),
        ("1/0", "divides by zero"),
        ("1e999", "too large or too small"),
        ("1e-999", "too large or too small"),
        ("1e300/1e-300", "too large or too small"),
        ("[]", "0 values"),
        ("1" * 10**5, "limit"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_values_that_are_refused(typed, message):
    with pytest.raises(ParameterError, match=message):
        parse("x", typed)


@given(st.floats(allow_nan=False) | st.lists(st.floats(allow_nan=False), min_size=1, max_size=4))
def test_spelling_reads_back(value):
    assert parse("x", format_value(value)) == value


def test_names():
    typed = ["lambda", "λ", "θ", "fe", "Mu", "µ", "F_S", " R", "r", "c"]
    meant = ["lam", "lam", "theta", "f_e", "mu", "mu", "f_s", "R", "r", "C"]
    assert [canonical_name(name, NAMES) for name in typed] == meant
    with pytest.raises(ParameterError, match="unknown parameter 'r'"):
        canonical_name("r", ["R", "lam"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1253"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.yaml", "# mine\nλ: 0.8\n\nθ:\t1e-3\nr: -inf\nR: 4\n"),
        ("p.json", '{\n\t"λ": 0.8, "theta":1e-3, "r": -Infinity, "R": "4"\n}'),
        ("p.csv", "λ,theta,r,R\n0.8,0.001,-inf,4\n"),
        ("p.csv", "My runs, 2026\n\nλ;theta;r;R;\n;;;;\n0,8;0,001;-inf;4;\n"),
        ("p.csv", "parameter,value\nλ,0.8\ntheta,1E-03\nr,-inf\nR,4\n"),
        ("p.csv", "Mine\nname,value,meaning\nλ,80%,1/h\ntheta,1E-03,\nr,-inf,a refund\nR,4\n"),
        (
            "p.csv",
            ";name;unit;Value;most\n0;λ;1/h;0,8;2\n1;theta;;0,1%;1\n2;r;EUR;-inf;0\n3;R;;4;9\n",
        ),
        ("p.csv", "arrivals,λ,0.8\nshowing,theta,0.001\nrefund,r,-inf\nvalue,R,4\n"),
        ("p.csv", ",λ,notes,theta,r,R,n_e\n0,0.8,fast,0.001,-inf,4,3\n"),
        ("p.txt", "Run 1: mine\nλ\ttheta\tr\tR\n0.8\t0.001\t-inf\t4\n"),
        ("p.txt", "# a, b\nλ: 0.8  # c, d\ntheta:\t1e-3\nr: -inf\nR: 4\n"),
        ("p", '{\n"λ": 0.8,\n"theta": 1e-3, "r": "-inf", "R": 4\n}'),
        ("p.tsv", "λ\t0,8\ntheta\t0,001\nr\t-inf\nR\t4\n"),
    ],
)
def test_one_file_saved_in_many_ways(folder, name, text, newline, encoding):
    named = encoding if encoding in ("utf-16-be", "cp1253") else "utf-8"
    assert read(name, text.replace("\n", newline).encode(encoding), named) == CLEAN


@pytest.mark.parametrize(
    "text", ["R;C\n3.200;2", "R\tC\n3.200/2\t1", "R;3.200", 'R;r\n"[3.200; 4]";-.inf']
)
def test_a_point_that_could_mark_thousands_is_refused(folder, text):
    with pytest.raises(ParameterError, match=r"R = .* is ambiguous.* write 3200\..* write 3\.2000"):
        read("p.csv", text)


def test_a_point_is_decimal_among_commas_or_beside_one_that_must_be(folder, capsys):
    for plain in ("R,C\n3.200,2.400", "R;C\n3.200;2.4", "R;C\n3.2000;2.400"):
        assert read("p.csv", plain) == {"R": 3.2, "C": 2.4} and not capsys.readouterr().err


@pytest.mark.parametrize(
    "words",
    ["solve -f", "solve --table", "run section-4 -f", "run section-4 --table", "build -f"],
)
def test_every_command_refuses_a_code_page_until_it_is_named(folder, capsys, words):
    text = {"b": "# mine\r\nsection-4:\r\n  µ: x"}.get(words[0], "Mine\r\rµ\rx")
    Path("p.csv").write_bytes(text.encode("cp1252"))
    assert main([*words.split(), "p.csv"]) == 2
    said = capsys.readouterr().err
    assert "p.csv, line 3: this is not utf-8" in said and "add --encoding" in said
    assert main([*words.split(), "p.csv", "--encoding", "Windows-1252"]) == 2
    assert "mu = 'x' is not a number" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["klingon", "hex", "idna"])
def test_what_is_no_encoding_of_files_is_refused(name, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "--encoding", name])
    assert "no such encoding" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "p.yaml",
            "mu: 1\nlamda: 3",
            "p.yaml, line 2: unknown parameter 'lamda': did you mean 'lam'",
        ),
        ("p.yaml", "lam: 1\nλ: 3", "line 2: lam is given twice (first at p.yaml, line 1)"),
        ("p.json", '{"lam": 1,\n"lam": 3}', "line 2: lam is given twice"),
        ("p.yaml", "lam: .nan", "line 1: lam = '.nan' is not a number"),
        ("p.yaml", "lam: 1,000", "line 1: lam = '1,000' is ambiguous"),
        ("p.yaml", "lam: 1:30", "not a number"),
        ("p.yaml", "lam: [1\nmu: 2", "not valid YAML"),
        ("p.yaml", "lam: !!python/object/apply:float [1]", "tags are not read"),
        ("p.yaml", "lam: &a [*a]", "flat list"),
        ("p.json", "[" * 20 + "]" * 20, "nested past the limit"),
        ("p.json", "[" * 10**5, "nest"),
        ("p.yaml", "#" * 2**21, "larger than the limit"),
        ("p.yaml", "", "empty"),
        ("p.yaml", "lam = 3", "line 1: expected names with values"),
        ("p.csv", "PK\x03\x04", "not a text file"),
        ("p.csv", "lamda,mu\n1,2", "line 1: unknown parameter 'lamda'"),
        ("p.csv", "lamda,1\nmu,2", "line 1: unknown parameter 'lamda'"),
        ("p.csv", "lamda,1\nteta,1\nmu,2", "line 1: unknown parameter 'lamda'"),
        ("p.csv", "mu,1\nlamda,1", "line 2: unknown parameter 'lamda'"),
        ("p.csv", "lam,arrival rate\n1,2", "line 1: unknown parameter 'arrival rate'"),
        ("p.csv", "lam,,mu\n1,2,3", "line 2: a value stands in a column that has no name"),
        ("p.csv", "mu,1\nlam,1,5\nR,4", "line 2: there are numbers in two columns"),
        ("p.csv", "name,value,notes\nmu,1,\nlam,1,5", "line 3: there are numbers in two columns"),
        ("p.csv", "name,low,high\nmu,1,2\nlam,1,5", "line 2: there are numbers in two columns"),
        ("p.csv", "lam,Lam\n1,2", "given twice"),
        ("p.csv", "lam,mu\n0,8,1", "line 2: the header has 2 cells and this row has 3"),
        ("p.csv", "lam;mu\n1,000;1", "line 2: lam = '1,000' is ambiguous"),
        ("p.csv", "lam;mu\n1.000;0,5", "line 2: lam = '1.000' is ambiguous"),
        ("p.csv", "lam,mu\n1,1\n2,2", "line 3: a second row of values; use --table"),
        ("p.yaml", "lam: 1\nmu: 1\nC: 1\ntheta: 1\nzeta: 1\nR: 1", "line 6"),
        ("p.json", '{"format": 2, "notebook": "a", "parameters": {}}', "upgrade"),
    ],
    ids=lambda x: x[:25],
)
def test_a_mistake_names_its_cause_and_place(folder, capsys, name, text, message):
    Path(name).write_text(text, encoding="utf-8")
    assert main(["solve", "-f", name]) == 2
    assert message in (said := capsys.readouterr().err) and name in said


def test_a_run_record_of_format_1_opens():
    stored = (STORED_BY_88FF9D2 / "record.json").read_text()
    known = json.loads(stored)["parameters"]
    entries = by_name(read_parameter_file(STORED_BY_88FF9D2 / "record.json", known), known)
    assert (
        value_of("lam", entries["lam"]) == [1 / 3, 3] and value_of("r", entries["r"]) == -math.inf
    )
