format: jb-book
root: notebooks/welcome
parts:
  - caption: Start here
    chapters:
      - file: notebooks/tour
      - file: notebooks/play
      - file: notebooks/primer
  - caption: The model
    chapters:
      - file: notebooks/section-1
      - file: notebooks/section-2
      - file: notebooks/section-3
      - file: notebooks/section-4
  - caption: Earlier models (can wait)
    chapters:
      - file: notebooks/neighbours
      - file: notebooks/signals
      - file: notebooks/prices
      - file: notebooks/related
  - caption: The experiments
    chapters:
      - file: notebooks/section-5
      - file: notebooks/figure-3
      - file: notebooks/figure-4
      - file: notebooks/figure-5
      - file: notebooks/figure-6
      - file: notebooks/figure-7
      - file: notebooks/figure-8
      - file: notebooks/section-6
  - caption: Your turn
    chapters:
      - file: notebooks/advice
      - file: notebooks/problem-set
      - file: notebooks/problem-set-2
      - file: book/projects
      - file: notebooks/laboratory
  - caption: Checking the paper
    chapters:
      - file: notebooks/simulation
      - file: notebooks/appendix
      - file: notebooks/reproduction
  - caption: Beyond the paper (ours, not its authors')
    chapters:
      - file: notebooks/design
      - file: notebooks/periods
      - file: notebooks/control
      - file: notebooks/robustness
  - caption: To look up
    chapters:
      - file: book/glossary
      - file: book/bibliography
  - caption: Manuals
    chapters:
      - file: book/rerun
      - file: book/lectures
      - file: book/teaching
      - file: book/editions
      - file: book/publishing
      - file: book/reference
      - file: book/method
      - file: book/speed
