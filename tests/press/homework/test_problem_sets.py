"""`altq problems`, as a teacher runs it."""

from pathlib import Path

from support import altq, read_csv

from altq import problems


def test_problem_sets(folder):
    names = ["=Student <i>A</i>", "../Étudiant, B"]
    Path("class.csv").write_text(
        "mark;Name\n" + "".join(f"1;{x}\n" for x in names), encoding="utf-8"
    )
    altq("problems", "class.csv", "--out", "out")
    rows = read_csv("out/key/answers.csv")
    assert [row["name"] for row in rows] == ["'" + names[0], names[1]]
    for name, row in zip(names, rows, strict=True):
        m, answer = problems.variant(name), f"{float(row['q_e']):.4g}"
        assert float(row["q_e"]) == m.equilibrium().q
        assert answer in Path(f"out/key/{row['file']}.html").read_text("utf-8")
        for kind in ("html", "ipynb"):
            handout = Path(f"out/students/{row['file']}.{kind}").read_text("utf-8")
            assert repr(m) in handout and "The best share" in handout
            assert answer not in handout and "olution" not in handout and "<i>A" not in handout
