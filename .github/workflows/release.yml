name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

env:
  GH_TOKEN: ${{ github.token }}

jobs:
  deb:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup default 1.95
      - run: |
          package=$(set -o pipefail; scripts/package | tail -1)
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes "$package"

  # The macOS app has an ad-hoc signature, and the others have none.
  bundles:
    needs: deb
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    env:
      # Git's own Perl comes first in bash on Windows, and cannot configure OpenSSL. No other system builds that.
      OPENSSL_SRC_PERL: C:/Strawberry/perl/bin/perl.exe
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup default 1.95
      - if: runner.os == 'Linux'
        run: scripts/prepare && sudo apt-get install -y librsvg2-dev patchelf
      - run: |
          bundle=$(scripts/bundle)
          gh release upload "$GITHUB_REF_NAME" "$bundle"
