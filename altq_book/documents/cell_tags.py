"""The tags by which a plain notebook says what a cell is. `book/editions.md` explains them."""

from typing import Any

INSTRUCTIONS = "instructions"  # the title, and below it how to rerun the notebook
# A Markdown cell that starts with its title in bold. With "dropdown" as well, the site folds it.
BOXES = ("theorem", "proof", "example", "note", "warning", "dropdown")
LABEL = "label:"  # how the tag starts that holds an exercise's label
BANNER = "altq-changed"  # the warning that a notebook ran with other values than its own
PUBLIC = "public"  # hidden code of a graded set that may go into its page, to rerun it
SKIP_RERUN = "skip-rerun"  # code whose output is the same whatever the parameters are


def tags(cell: Any) -> list[str]:
    """A cell's tags."""
    return cell.get("metadata", {}).get("tags", [])


def removed_parts(cell: Any) -> set[str]:
    """What the book leaves out of a cell: "cell", "input", "output", "stdout" or "stderr"."""
    spelt = [tag.replace("_", "-") for tag in tags(cell)]
    own = cell.metadata.get("mystnb", {})
    names = {"remove_code_source": "input", "remove_code_outputs": "output"}
    found = {tag.removeprefix("remove-") for tag in spelt if tag.startswith("remove-")}
    return found | {what for option, what in names.items() if own.get(option)}


def shown_outputs(cell: Any) -> list[Any]:
    """The outputs of a cell that the book shows."""
    if (removed := removed_parts(cell)) & {"cell", "output"}:
        return []
    return [output for output in cell.get("outputs", []) if output.get("name") not in removed]
