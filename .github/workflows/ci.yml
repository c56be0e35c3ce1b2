name: CI

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13", "3.14"]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: make demo
      - run: make test
      - run: make coverage

  proofs:
    runs-on: ubuntu-latest
    container: debian:12  # The proofs are written for its Coq 8.16 and MathComp 1.15.
    steps:
      - uses: actions/checkout@v7
      - run: apt-get update -qq
      - run: >-
          apt-get install -y -qq --no-install-recommends make python3-venv
          $(cat proofs_checks/coq/packages.txt)
      - run: make proofs

  lowest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make check PIP_FLAGS="--constraint tests/lowest.txt"

  newest:  # A warning of what the next change of the pins will meet.
    runs-on: ubuntu-latest
    continue-on-error: true
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.14"
      - run: make check PIP_FLAGS=

  deep:
    if: github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make deep
