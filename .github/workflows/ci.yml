name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: kitc-vscode
          path: editors/vscode/kitc-*.vsix
          if-no-files-found: error

  install:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: .ci/install-check

  platform:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --workspace --locked
      - name: Build the release archive
        run: |
          rustup target add "$TARGET"
          cargo build --release --locked --target "$TARGET"
          mkdir "kitc-$TARGET"
          cp -R "target/$TARGET/release/kitc${{ matrix.suffix }}" README.md LICENSE docs \
            crates/kitc-library/THIRD-PARTY.md "kitc-$TARGET"
          tar czf "kitc-$TARGET.tar.gz" "kitc-$TARGET"
      - uses: actions/upload-artifact@v4
        with:
          name: kitc-${{ matrix.target }}
          path: kitc-${{ matrix.target }}.tar.gz

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [checks, install, platform]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sha256sum kitc-*.tar.gz kitc-*.vsix > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes \
            kitc-*.tar.gz kitc-*.vsix SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
