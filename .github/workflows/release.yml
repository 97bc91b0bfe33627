# Tests and builds duely on each system, and keeps the files as the run's artifacts. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # The files for Linux are linked for an old glibc, which the release script does.
  linux:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update -qq && apt-get install -y -qq bzip2 curl gcc git python3-venv
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - name: Test
        shell: bash
        run: source scripts/toolchain.sh && cargo test --locked
      - run: scripts/release
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist/

  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-2022, name: windows, program: duely.exe }
          - { os: macos-15, name: macos, program: duely }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: cargo test --locked
      - run: cargo build --locked --profile dist
      - run: pipx run maturin build --profile dist --out dist
      - name: Pack the program, and sum up
        env:
          PROGRAM: ${{ matrix.program }}
          SYSTEM: ${{ matrix.name }}
        run: |
          cp "target/dist/$PROGRAM" .
          tar -czf "dist/duely-$SYSTEM.tar.gz" "$PROGRAM" README.md LICENSE docs examples
          cd dist && openssl dgst -sha256 -r duely-* > SHA256SUMS
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist/
