name: Layout or hardware report
description: Send a layout that kitc learnt, or tell us how kitc did on a real display.
title: "Layout or hardware report: "
body:
  - type: markdown
    attributes:
      value: >-
        A layout file holds nothing of your project. An upload file holds all of it, so attach one
        only if it was made of the project that `kitc learn --sample` writes.
  - type: dropdown
    id: display
    attributes:
      label: Display
      options:
        - eDIP128-6
        - eDIP160-7
        - eDIP240-7
        - eDIP320-8
        - eDIPTFT32-A
        - eDIPTFT43-A
        - eDIPTFT57-A
        - eDIPTFT70-A
        - KIT129-6
        - PLUGL128-6
        - PLUGS102-6
        - Another
    validations:
      required: true
  - type: input
    id: versions
    attributes:
      label: Versions
      description: Give `kitc --version`, and those of the vendor's compiler and the firmware if you know them.
    validations:
      required: true
  - type: textarea
    id: layout
    attributes:
      label: Layout file
      description: Paste `kitc-layout.toml`, if you have one. By sending it, you allow kitc to include it under its MIT licence.
      render: toml
  - type: textarea
    id: output
    attributes:
      label: What kitc printed
      description: Paste the report or the error of `kitc learn`, `kitc probe` or `kitc flash`.
      render: text
  - type: dropdown
    id: hardware
    attributes:
      label: Did you flash a file that kitc built to a real display?
      options:
        - "No"
        - Yes, and everything worked
        - Yes, and something went wrong
    validations:
      required: true
  - type: textarea
    id: details
    attributes:
      label: What the display did
      description: Say which kinds of object you tried. You can attach photos here, or the sample's upload file in a ZIP archive.
