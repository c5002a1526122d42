"""The links that a page's text gets unasked: to numbered results, and to the glossary."""
