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
        title: Show the queue, or hide it? (Section 1)
      - file: notebooks/section-2
        title: The model and the strategies (Section 2)
      - file: notebooks/section-3
        title: The benefit of joining blind (Section 3)
      - file: notebooks/section-4
        title: The equilibrium (Section 4)
  - caption: The experiments
    chapters:
      - file: notebooks/section-5
        title: How to judge a display (Section 5)
      - file: notebooks/figure-3
        title: How much of the time to show (Figure 3)
      - file: notebooks/figure-4
        title: How fast to alternate (Figure 4)
      - file: notebooks/figure-5
        title: How often to announce (Figure 5)
      - file: notebooks/figure-6
        title: How long to keep showing (Figure 6)
      - file: notebooks/figure-7
        title: How much to refund (Figure 7)
      - file: notebooks/figure-8
        title: When to charge (Figure 8)
      - file: notebooks/section-6
        title: The price of serving more (Section 6)
  - caption: Other ways to inform a queue
    chapters:
      - file: notebooks/neighbours
      - file: notebooks/signals
      - file: notebooks/prices
      - file: notebooks/related
  - caption: Running a display
    chapters:
      - file: notebooks/design
      - file: notebooks/periods
      - file: notebooks/control
  - caption: What to believe
    chapters:
      - file: notebooks/robustness
      - file: notebooks/reproduction
      - file: notebooks/conclusion
  - caption: Your turn
    chapters:
      - file: notebooks/advice
      - file: notebooks/laboratory
      - file: notebooks/problem-set
      - file: notebooks/problem-set-2
      - file: book/projects
  - caption: Appendices
    chapters:
      - file: notebooks/simulation
      - file: notebooks/appendix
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
