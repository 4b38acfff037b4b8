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
          - { runner: ubuntu-24.04, rust: "1.95", steps: lint test integrations stack flex fuzz wasm }
          - { runner: ubuntu-24.04-arm, rust: "1.95", steps: test flex fuzz }
          - { runner: ubuntu-24.04, rust: stable, steps: test }
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal --component clippy,rustfmt
      - run: rustup default ${{ matrix.rust }}
      - run: .ci/run ${{ matrix.steps }}
      - run: .ci/package
        if: matrix.rust == 'stable'

  other-systems:
    name: ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, windows-2025]
    steps:
      # Tests compare byte offsets in the sample files.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo +1.95 test --locked

  # The stable crates against the branch that a pull request goes into. The tool does not see the types
  # that lexlift re-exports from lexlift-grammar, so .ci/released builds code that uses them.
  compatibility:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: cargo install --locked cargo-semver-checks
      - run: >-
          cargo semver-checks -p lexlift -p lexlift-automata --release-type minor
          --baseline-rev ${{ github.event.pull_request.base.sha }}
      - run: .ci/released
