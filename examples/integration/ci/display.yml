# For GitHub Actions: copy this to .github/workflows/, and check.sh to ci/.
# Set the repository variables KITC_GIT and KITC_REV to kitc's git URL and the commit to use.
name: display
on: [push, pull_request]
permissions:
  contents: read

jobs:
  display:
    runs-on: ubuntu-latest
    env:
      KITC_GIT: ${{ vars.KITC_GIT }}
      KITC_REV: ${{ vars.KITC_REV }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        id: kitc
        with:
          path: ~/.cargo/bin/kitc
          key: kitc-${{ runner.os }}-${{ vars.KITC_REV }}
      - if: steps.kitc.outputs.cache-hit != 'true'
        run: cargo install --locked --git "$KITC_GIT" --rev "$KITC_REV" kitc
      - run: ci/check.sh display/panel.kmc out released/panel.EEP
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: display
          path: |
            out
            display/tests/*.actual.png
            display/tests/*.diff.png
