# Runs `make test-all` once a week, on the oldest and the newest Python that altq supports.
# On the oldest, it also runs `make test-lowest`.
name: All tests
on:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.15"]
    runs-on: ubuntu-latest
    timeout-minutes: 120
    container:
      image: python:${{ matrix.python }}-bookworm  # .ci/run installs Debian's browsers
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v7
      - run: bash .ci/run --all
      - if: matrix.python == '3.11'
        run: make test-lowest
