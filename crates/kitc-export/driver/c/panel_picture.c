/* Pictures that are part of a command. The display takes a picture's length from its header, so
 * one of another length would swallow commands, or be run as commands. The formats are documented.
 */
#include "panel_internal.h"

#if PICTURES_ARE_G16

/* A G16 file starts with a command that draws it at 0,0, and its offsets count from there. */
#define OWN_COMMAND 7
#define HEADER 15
#define ENTRY 8

/* Where the rows that start at `at` end, or 0 if they are broken. */
static uint32_t skip_compressed(const uint8_t *file, size_t length, uint32_t at, uint32_t rows,
                                uint32_t units_in_row, uint32_t unit)
{
    uint32_t units, count;

    while (rows-- > 0) {
        for (units = units_in_row; units > 0; units -= count) {
            if (at >= length || (count = (file[at] & 0x7Fu) + 1u) > units) {
                return 0;
            }
            at += 1 + ((file[at] & 0x80) != 0 ? unit : count * unit);
        }
    }
    return at;
}

kitc_status_t panel_kitc_with_picture(panel_display_t *display, const uint8_t *head,
                                      size_t head_length, const uint8_t *file, size_t length)
{
    const uint8_t *header, *entry;
    uint32_t bits, colours, row, rows, start, end;
    bool is_compressed, is_cut;

    if (length < OWN_COMMAND + HEADER) {
        return panel_kitc_note(display, KITC_BAD_ARGUMENT);
    }
    header = file + OWN_COMMAND;
    bits = header[3];
    colours = bits != 4 && bits != 8 ? 0u : header[6] == 0 ? 256u : header[6];
    if (header[0] != 'G' || header[1] != '1' || header[2] != '6' || header[9] != header[10]
        || (bits != 1 && bits != 16 && colours == 0)
        || length < OWN_COMMAND + HEADER + 2 * colours + ENTRY) {
        return panel_kitc_note(display, KITC_BAD_ARGUMENT);
    }
    entry = header + HEADER + 2 * colours;
    row = (WORD_AT(entry) * bits + 7) / 8;
    rows = WORD_AT(entry + 2);
    start = WORD_AT(entry + 4) | (uint32_t)entry[6] << 16;
    is_compressed = (entry[7] & 0x80) != 0;
    end = !is_compressed ? start + row * rows
          : bits == 16   ? skip_compressed(file, length, start, rows, row / 2, 2)
                         : skip_compressed(file, length, start, rows, row, 1);
    if (row == 0 || rows == 0 || rows > 0x3FFF || end != length) {
        return panel_kitc_note(display, KITC_BAD_ARGUMENT);
    }

    panel_kitc_begin_with(display, head, head_length, end - OWN_COMMAND);
    is_cut = display->outcome == KITC_OK && display->missing > 0;
    panel_kitc_put_all(display, header, length - OWN_COMMAND);
    if (panel_kitc_end(display) != KITC_OK && is_cut && is_compressed) {
        /* Filler is not compressed: it takes up to two bytes for each one of the rows. */
        display->missing += 2 * row * rows;
    }
    return (kitc_status_t)display->outcome;
}

#else

/* The width, the height, and then 8 pixels to a byte. */
static uint32_t length_of(uint32_t width, uint32_t height)
{
#if PICTURES_ARE_BLV
    return 2 + width * ((height + 7) / 8);
#else
    return 2 + (width + 7) / 8 * height;
#endif
}

kitc_status_t panel_kitc_with_picture(panel_display_t *display, const uint8_t *head,
                                      size_t head_length, const uint8_t *file, size_t length)
{
    if (length < 2 || length != length_of(file[0], file[1])) {
        return panel_kitc_note(display, KITC_BAD_ARGUMENT);
    }
    return panel_kitc_with_bytes(display, head, head_length, file, length);
}

#endif
