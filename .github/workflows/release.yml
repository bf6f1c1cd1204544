name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

env:
  GH_TOKEN: ${{ github.token }}

jobs:
  linux:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup default 1.95
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes "$(scripts/package | tail -1)"

  # Neither has been tested, and neither is signed.
  others:
    needs: linux
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, bundle: dmg, files: "dmg/*.dmg", program: coterie }
          - { os: windows-latest, bundle: nsis, files: "nsis/*.exe", program: coterie.exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup default 1.95
      - run: npm --prefix ui ci && npm --prefix ui run build
      - run: cargo build --locked --release -p coterie-cli
      - run: npx --yes @tauri-apps/cli@2 build --bundles ${{ matrix.bundle }}
      - run: gh release upload "$GITHUB_REF_NAME" target/release/bundle/${{ matrix.files }} target/release/${{ matrix.program }}
