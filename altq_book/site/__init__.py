"""Build a static site from executed notebooks. The site asks no other host for anything."""

KIND = "built book"  # what the manifest of a site calls it
