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
        # The oldest that we claim, and the newest that PySide supports.
        python: ["3.11", "3.15"]
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install LibreOffice, which recomputes the workbooks
        run: sudo apt-get update -q && sudo apt-get install -qy --no-install-recommends libreoffice-calc
      - name: Lint, check types and test
        run: python installer/bootstrap.py test
