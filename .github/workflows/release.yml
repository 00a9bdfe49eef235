# A tag such as v0.1.0 builds every package, and drafts a release with them.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest that we support: a bundle runs on no older C library than it was built on.
          - { os: ubuntu-22.04, commands: test lint smoke bundle }
          - { os: windows-latest, commands: windows }
          - { os: macos-latest, commands: macos }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: github.ref_type == 'tag'
        name: The tag names the version
        run: test "$GITHUB_REF_NAME" = "v$(python -c 'import console; print(console.__version__)')"
      - if: runner.os == 'Windows'
        run: choco install innosetup --yes --no-progress
      - run: for command in ${{ matrix.commands }}; do python packaging/dev.py "$command"; done
      - name: The bundle opens its window on the practice registry
        env:
          EPP_CONSOLE_HOME: ${{ runner.temp }}/home
          QT_QPA_PLATFORM: ${{ runner.os == 'Linux' && 'offscreen' || '' }}
        timeout-minutes: 3
        run: |
          dist/epp-console/epp-console --sandbox &
          until test -e "$EPP_CONSOLE_HOME/sandbox" &&
            dist/epp-console/epp-console export -p Practice | grep acme.example; do kill -0 $!; done
          kill $!
          test ! -e "$EPP_CONSOLE_HOME/console.log"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist/epp[-_]console[-_][0-9]*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
