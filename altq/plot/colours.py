"""The colour of each quantity. Matplotlib and the browser both take a series' colour from here.

The colours follow Okabe and Ito's, darkened until they can be read as text on white. No curve is
told from another in its panel by hue alone: their shades, dashes and markers differ too.
"""

from . import Panel, Plot, Series

#: altq_book/widgets/static/box.css has the same names, with their values on a dark page too.
COLOURS = {
    "q": "#7450b0",
    "benefit": "#bf4d00",
    "throughput": "#0069aa",
    "length": "#17778a",
    "welfare": "#b03f78",
    "surplus": "#007a56",
    "revenue": "#8a5a2b",
    "shown": "#c28a00",
    "hidden": "#566173",
    "neutral": "#5d636d",
    "ink": "#22262c",
}
#: The quantity of each panel, by the panel's name.
QUANTITIES = {
    **dict.fromkeys(("q", "go"), "q"),
    **dict.fromkeys(("benefit", "gain", "joining", "staying", "U"), "benefit"),
    **dict.fromkeys(("throughput", "throughput_share", "informed_rate", "gap"), "throughput"),
    **dict.fromkeys(("mean_number", "number", "p", "P"), "length"),
    **dict.fromkeys(("surplus", "surplus_share"), "surplus"),
    **dict.fromkeys(("revenue", "ratio"), "revenue"),
    "welfare": "welfare",
    "served": "throughput",
    **dict.fromkeys(("mean_wait", "wait_50", "wait_90"), "length"),
    **dict.fromkeys(("reneging_rate", "reneged", "balked"), "neutral"),
}
#: These series have one colour in every panel, by their label.
FIXED = {
    **dict.fromkeys(("always shown", "shown, p(n, 1)"), "shown"),
    **dict.fromkeys(("never shown", "hidden, p(n, 0)"), "hidden"),
    "the bound": "ink",
    "holds": "surplus",
    "holds in part": "shown",
    "fails": "benefit",
    "does not win": "neutral",
}
#: For a panel that is none of the book's quantities, or has more curves than there are shades,
#: and for curves that run through the panels of several quantities.
CYCLE = ("throughput", "benefit", "surplus", "welfare", "revenue", "q")


def colour_of(plot: Plot, panel: Panel, series: Series) -> tuple[str, int]:
    """Return the name of a series' colour, and its shade: 0 is plain, 1 darker and 2 lighter."""
    style = series.tint if series.kind == "guide" else series.style
    if series.label in FIXED:
        return FIXED[series.label], 0
    if style is None:
        return "neutral", 0
    if (own := title_colour(plot, panel)) != "ink":
        styles = {
            s.style for other in plot.panels if _quantity(other) == own for s in _curves(other)
        }
        return own, style % 3 if len(styles) > 1 else 0
    return CYCLE[style % len(CYCLE)], style // len(CYCLE) % 3


def title_colour(plot: Plot, panel: Panel) -> str:
    """Return the name of the colour of a panel's quantity, or "ink" if its curves have their own.

    A curve has one colour in all the panels that it runs through, which is that of its legend.
    """
    found: dict[str, set[str]] = {}
    for other in plot.panels:
        quantity = _quantity(other)
        for series in _curves(other):
            found.setdefault(series.label, set()).add(quantity)
    return "ink" if any(len(found[s.label]) > 1 for s in _curves(panel)) else _quantity(panel)


def _quantity(panel: Panel) -> str:
    return (
        QUANTITIES.get(panel.name, "ink") if len({s.style for s in _curves(panel)}) <= 3 else "ink"
    )


def _curves(panel: Panel) -> list[Series]:
    return [s for s in panel.series if s.kind != "guide" and s.label not in FIXED]


def shaded(name: str, shade: int) -> str:
    """Return a shade of a colour in hexadecimal, mixed as chart.css mixes it."""
    return mixed(COLOURS[name], *[("#000000", 0.0), ("#000000", 0.5), ("#ffffff", 0.35)][shade])


def mixed(colour: str, other: str, share: float) -> str:
    """Return a colour with a share of another mixed in.

    >>> mixed("#0069aa", "#ffffff", 0.2)
    '#3387bb'
    """
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()
