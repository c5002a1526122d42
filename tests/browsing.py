"""Driving an explorer in a real browser."""

import pytest

LISTEN = (
    "addEventListener('altq-drawn', (event) => (window.drawn = event.detail)); window.drawn = null"
)


def settle(page):
    page.wait_for_function("!document.querySelector('.altq-live[aria-busy=true]')")


def act(page, action):
    """Do something to a control. Returns what was drawn, or None if the model refused."""
    page.evaluate("window.drawn = null")
    action()
    page.wait_for_function("window.drawn || document.querySelector('.altq-problem').textContent")
    settle(page)
    return page.evaluate("window.drawn")


def row(page, name):
    return page.locator(f'.altq-row[data-name="{name}"]')


def type_in(page, name, text):
    box = row(page, name).locator("input[type=text]")
    return act(page, lambda: (box.fill(text), box.press("Enter")))


def reset(page):
    return act(page, page.get_by_role("button", name="Reset").click)


def move(page, control):
    """Change a control as a reader would, whatever its kind."""
    if (handle := control.locator("[role=slider]")).count():
        at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
        return act(page, lambda: handle.press("ArrowLeft" if at_top else "ArrowRight"))
    if (menu := control.locator("select")).count():
        return act(
            page, lambda: menu.select_option(index=menu.evaluate("m => m.selectedIndex ? 0 : 1"))
        )
    if (check := control.locator("[type=checkbox]")).count():
        return act(page, check.click)
    return type_in(page, control.get_attribute("data-name"), "0.25, 0.75")


def assert_matches_cpython(drawn):
    """The drawn numbers are those of the Python call that the explorer shows."""
    names = {}
    exec(drawn["python"], names)
    for got, panel in zip(drawn["data"], names["plot"].panels, strict=True):
        for line, series in zip(got["series"], panel.series, strict=True):
            assert line["label"] == series.label
            assert line["x"] + line["y"] == pytest.approx(
                [*series.x, *series.y], rel=1e-9, abs=1e-9
            )


def move_every_control(page):
    page.locator(".altq-row[data-name]").first.wait_for()
    start, moved = reset(page), 0
    for control in page.locator(".altq-row:not(.altq-unused)").all():
        name = control.get_attribute("data-name")
        if (drawn := move(page, control)) is None:  # it started at the edge of what is possible
            assert name.partition(".")[0] in ("low", "f_e")
            drawn = type_in(page, name, "1")
        assert drawn["state"][name] != start["state"][name]
        assert drawn["python"] != start["python"] or name == "by"
        assert_matches_cpython(drawn)
        assert reset(page)["data"] == start["data"]
        moved += 1
    assert moved >= 2
