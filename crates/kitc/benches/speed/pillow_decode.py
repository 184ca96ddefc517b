"""Prints the seconds that Pillow needs to decode the PNG files of a folder.

Starting Python, loading Pillow and reading the files are not counted.
"""

import io
import sys
import time
from pathlib import Path

from PIL import Image


def decode(files: list[bytes]) -> None:
    for file in files:
        Image.open(io.BytesIO(file)).load()


def main(folder: Path) -> None:
    files = [path.read_bytes() for path in folder.glob("*.png")]
    decode(files[:1])
    start = time.perf_counter()
    decode(files)
    print(time.perf_counter() - start)


main(Path(sys.argv[1]))
