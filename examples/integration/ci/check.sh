#!/bin/sh
# What a product's CI runs on its display project: check.sh SOURCE OUT_DIR [RELEASED_IMAGE]
set -eu
source=$1
out=$2

# A warning here is a fault that would otherwise show only on the display.
kitc build "$source" --quiet --deny-warnings --message-format short -o "$out/panel.EEP"

# The scenarios in tests/, beside the source. Most CI servers can show the report.
kitc test "$source" --deny-warnings --coverage --junit "$out/junit.xml"

# For reviewers: every screen that touches reach. `--expect REF.png` would pin one instead.
kitc preview "$out/panel.EEP" --all -o "$out/screens.png"

# And what this change does to the image in the field. A difference is no failure, but
# an image that cannot be read is, and then diff prints nothing.
if [ $# -ge 3 ]; then
    kitc diff "$3" "$out/panel.EEP" > "$out/changes.txt" || test -s "$out/changes.txt"
    cat "$out/changes.txt"
fi
