"""What a reader's code shows, without a browser."""

import json

import pytest
from support import ROOT

from altq_book.browser.worker import reply
from altq_book.site.pages.page_scripts import parameters

PRIMER = parameters(ROOT / "notebooks/primer.ipynb")


def run(code, page=PRIMER):
    sent = []
    reply(json.dumps({"job": "run", "code": code, "page": page}), sent.append)
    return list(map(json.loads, sent))


def printed(code, page=PRIMER):
    return "".join(part["text"] for part in run(code, page))


def test_text_comes_in_order_and_ends_with_the_last_value():
    assert printed("import sys\nprint(1)\nprint(2, file=sys.stderr)\n'<b>'") == "1\n2\n'<b>'\n"
    assert run("x = 1") == run("") == run("raise SystemExit") == []


def test_each_run_starts_afresh():
    run("kept = 1; DESK = None")
    assert printed("DESK.n_e, 'kept' in globals()") == "(5, False)\n"


def test_the_pages_model(folder):
    assert printed("m.lam, m.gamma") == "(8.0, 0.0)\n"
    figure = parameters(ROOT / "notebooks/figure-5.ipynb")
    assert printed("m.lam, m.theta, experiment.span", figure) == "(7.0, 5.0, (0.0, 10.0))\n"
    document = json.loads((ROOT / "notebooks/section-2.ipynb").read_text("utf-8"))
    source = '# Parameters\nlam = 3\nr = float("-inf")\n'
    tags = {"tags": ["injected-parameters"]}
    document["cells"].append({"cell_type": "code", "metadata": tags, "source": source})
    (folder / "run.ipynb").write_text(json.dumps(document))
    assert printed("m.lam, m.n_s", parameters(folder / "run.ipynb")) == "(3.0, inf)\n"


def test_tables():
    assert run("table(['$q$', 'x'], [[1 / 3, '<i>']])") == [
        {"table": [["q", "x"], ["0.3333", "<i>"]]}
    ]
    assert run("[{'a': 1}, {'b': 2}]") == [{"table": [["a", "b"], ["1", ""], ["", "2"]]}]
    assert run("m.equilibrium()")[0]["table"][1][:2] == ["q", "0.613636"]  # (6 - 24/22) / 8


def test_a_plot_of_any_sequences():
    code = "Plot('x', 'x', [Panel('y', 'y', [Series('s', range(3), (1, inf, math.nan))])], '')"
    (series,) = run(code)[0]["plot"]["panels"][0]["series"]
    assert (series["x"], series["y"]) == ([0, 1, 2], [1, None, None])
    assert len(run("FIGURES['figure-3']")[0]["plot"]["panels"]) == 3


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("def f():\n    return 1 / 0\nf()", "Line 3: f()\nLine 2: return 1 / 0\nZeroDivisionError"),
        ("x = (1,", "Line 1\n    x = (1,\n        ^\nSyntaxError"),
        ("m.replace(R=1)", "Line 1: m.replace(R=1)\nParameterError: R = 1 breaks condition (2.1)"),
        ("def f(): f()\nf()", "Line 2: f()\nLine 1: def f(): f()\nRecursionError"),
        ("plt.plot()", "Line 1: plt.plot()\nMatplotlib is not available in the page"),
        ("input()", "Line 1: input()\nRuntimeError: input() cannot be used"),
        ("Plot('x', 'x', [], '')", "ValueError: a Plot needs at least one Panel"),
        ("Plot('x', 'x', [Panel('y', 'y', [Series('s', [1], [])])], '')", "ValueError: the series"),
    ],
)
def test_an_error_names_the_readers_own_lines(code, said):
    assert run(code)[-1]["error"].startswith(said)


@pytest.mark.parametrize(
    "code",
    [
        "for i in range(10**5): print(i)",
        "print('x' * 10**7)",
        "for i in range(2000): table([1], [[1]] * 200)",
        "from itertools import count\ntable(['n'], ([n] for n in count()))",
    ],
)
def test_output_is_cut_short(code):
    sent = run(code)
    assert len(json.dumps(sent)) < 300_000 and "shown" in sent[-1]["text"]


@pytest.mark.parametrize(
    ("code", "suggested"),
    [
        ("lambda = 8", True),
        ("m.replace(lambda=5).n_e", True),
        ("m.lambda / m.mu", True),
        ("for lambda in (1, 2):\n    print(lambda)", True),
        ("f = lambda x: x\nDESK.replace(\n    lambda=f(3),\n)", True),
        ("def f(lambda, mu):\n    return (", True),
        ("f = lambda x: x +", False),
        ("f = lambda x: x\nprint('lambda'", False),
        ("f = lambda x: x\nreturn 1", False),
    ],
)
def test_lambda_as_a_name_is_told_of_lam(code, suggested):
    (part,) = run(code)
    assert "SyntaxError" in part["error"] and ("Write lam " in part["error"]) == suggested
