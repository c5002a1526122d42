"""What the commands print and the pages say, as data."""

import re
from pathlib import Path

from bs4 import BeautifulSoup


def solved(printed):
    """The numbers that `altq solve` prints, by name."""
    rows = map(str.split, printed.split("\n\n")[1].splitlines())
    return {name: float(value) for name, value, *_ in rows}


def listed(printed):
    """By notebook and parameter, the default and the meaning that `altq list` prints."""
    row = r"(?m)^  (\w+) +(\[.*?\]|[-\d.]+|\S+(?=  )) +(.*)$"
    return {
        block.partition(":")[0]: {name: (x, meaning) for name, x, meaning in re.findall(row, block)}
        for block in printed.strip().split("\n\n")
    }


def html(path):
    return BeautifulSoup(Path(path).read_bytes(), "html.parser")


def words(node):
    return " ".join(node.get_text().split())


def changes(page):
    """What a page's banner says that it was computed with."""
    banner = r"This page differs from the paper and from the original book It was computed with "
    (found,) = re.findall(rf"{banner}(.*?)\. What it says", words(page))
    return found
