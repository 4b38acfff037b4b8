name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The aarch64 runner is real hardware, so the emulated step of .ci/run is left out.
  check:
    name: ${{ matrix.runner }}, Rust ${{ matrix.rust }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, rust: "1.95", steps: lint test stack flex fuzz wasm }
          - { runner: ubuntu-24.04-arm, rust: "1.95", steps: test flex fuzz }
          - { runner: ubuntu-24.04, rust: stable, steps: test }
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal --component clippy,rustfmt
      - run: rustup default ${{ matrix.rust }}
      - run: .ci/run ${{ matrix.steps }}
      - run: .ci/package
        if: matrix.rust == 'stable'
