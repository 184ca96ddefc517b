"""Prints FreeType's monochrome rendering of a font, for the `hinting` benchmark.

Usage: freetype_reference.py FONT SIZE
Each line holds a code point, the advance, and x and y of every dot, from the bottom row up.
"""

import sys

import freetype

PRINTABLE_ASCII: range = range(0x21, 0x7F)


def dots(glyph: freetype.GlyphSlot) -> list[tuple[int, int]]:
    bitmap: freetype.Bitmap = glyph.bitmap
    data: list[int] = bitmap.buffer
    return [
        (glyph.bitmap_left + x, glyph.bitmap_top - 1 - row)
        for row in reversed(range(bitmap.rows))
        for x in range(bitmap.width)
        if data[row * bitmap.pitch + x // 8] & 0x80 >> x % 8
    ]


def main(path: str, size: int) -> None:
    face: freetype.Face = freetype.Face(path)
    face.set_pixel_sizes(0, size)
    for code in PRINTABLE_ASCII:
        face.load_char(code, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_TARGET_MONO)
        coordinates: list[int] = [n for dot in dots(face.glyph) for n in dot]
        print(code, face.glyph.advance.x // 64, *coordinates)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
