name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    # .ci/run installs Debian's packages. The tests kill processes, which an init must reap.
    container:
      image: golang:1.26
      options: --init
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # .ci/released builds an earlier commit
      # The checkout belongs to another user than the container's, and git would refuse it.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  # .ci/run skips this step in the container above, which has no Docker.
  compose:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: .ci/compose
