format: jb-book
root: notebooks/mine
chapters:
  - file: book/reference
