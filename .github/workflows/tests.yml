# Checks every change, on the oldest and the newest Python that altq supports.
name: Tests
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.15"]
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: python:${{ matrix.python }}-bookworm  # .ci/run installs Debian's browsers
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v7
      - run: bash .ci/run
