"""From executed notebooks to a static site that asks no other host for anything."""

KIND = "built book"  # what the manifest of a site calls it
