name: Bundles

on:
  push:
    branches: [main]
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A bundle runs only on a Linux as new as the one that built it.
          - { os: ubuntu-22.04, python: xvfb-run --auto-servernum .venv/bin/python }
          - { os: macos-latest, python: .venv/bin/python }
          - { os: windows-latest, python: .venv/Scripts/python }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install Xvfb
        if: runner.os == 'Linux'
        run: sudo apt-get update -q && sudo apt-get install -qy xvfb xauth
      - name: Install Inno Setup
        if: runner.os == 'Windows'
        run: command -v iscc || choco install innosetup --yes --no-progress
      - name: Build
        run: python installer/build.py
      - name: Rate, print, import, review and open the window
        run: ${{ matrix.python }} -m installer.check_bundle
      - uses: actions/upload-artifact@v4
        with:
          name: FleetRate-${{ runner.os }}
          path: dist/FleetRate-*
          if-no-files-found: error
          compression-level: 0
