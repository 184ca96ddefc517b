/* Turns UTF-8 into the display's codes, so that the text is shown and never obeyed. */
#include "panel_internal.h"

/* It is a control character, which no font has. */
#define MALFORMED 1
#define NEW_LINE '|'
#define ESCAPE '\\'

static uint32_t next_character(const char **text)
{
    const unsigned char *at = (const unsigned char *)*text;
    uint32_t character = *at++, bit = 0x40;

    if (character >= 0x80) {
        /* Each high bit of the first byte announces one more byte, which starts with binary 10. */
        for (; (character & bit) != 0 && *at >> 6 == 2; bit <<= 5) {
            character = (character << 6) + *at++ - 0x80;
        }
        character = (character & bit) != 0 || bit <= 0x40 ? MALFORMED : character & (bit - 1);
    }
    *text = (const char *)at;
    return character;
}

static uint8_t code_of(const codes_t *codes, uint32_t character)
{
    for (; codes->count > 0; codes++) {
        if (character - codes->first < codes->count) {
            return (uint8_t)(codes->code + (character - codes->first));
        }
    }
    return codes->code;
}

static const codes_t *codes_for(const panel_display_t *display, usage_t usage)
{
#if FONT_COUNT > 0
    const font_t *row;
    uint8_t font = display->fonts[usage & 3];

    for (row = panel_kitc_fonts; row < panel_kitc_fonts + FONT_COUNT; row++) {
        if (row->font == font && (row->page == display->page || row->page == 0)) {
            return row->codes;
        }
    }
#else
    (void)display;
    (void)usage;
#endif
    return panel_kitc_usual_codes;
}

/* Returns the number of codes, and queues them if `is_sent`. */
static uint32_t encode(panel_display_t *display, const char *text, usage_t usage, bool is_sent)
{
    uint32_t length = 0;

    while (*text != '\0') {
        uint32_t character = next_character(&text);
        uint8_t code = NEW_LINE;

        if (character != '\n') {
            code = character == '\r' ? 0 : code_of(codes_for(display, usage), character);
            if (code == 0 || code == display->string_code) {
                continue;
            }
            if (NEEDS_ESCAPE(code, usage == AS_LABEL)) {
                length++;
                if (is_sent) {
                    panel_kitc_put(display, ESCAPE);
                }
            }
        } else if (HAS_MENUS && usage == AS_MENU_LABEL) {
            usage = AS_MENU;
        }
        length++;
        if (is_sent) {
            panel_kitc_put(display, code);
        }
    }
    return length;
}

kitc_status_t panel_kitc_with_text(panel_display_t *display, const uint8_t *head,
                                   size_t head_length, const char *text, usage_t usage)
{
    uint32_t length = encode(display, text, usage, false);

#ifdef TEXT_LIMIT
    if (usage == AS_SHORT_TEXT && length > TEXT_LIMIT) {
        return panel_kitc_note(display, KITC_BAD_ARGUMENT);
    }
#endif
    panel_kitc_begin_with(display, head, head_length, length + 1);
    encode(display, text, usage, true);
    panel_kitc_put(display, 0);
    return panel_kitc_end(display);
}

#if PANEL_KITC_HAS_PROTOCOL
/* For a text that the display interprets, such as a format. No font concerns it. */
kitc_status_t panel_kitc_with_ascii(panel_display_t *display, const uint8_t *head,
                                    size_t head_length, const char *text)
{
    size_t length;

    for (length = 0; text[length] != '\0'; length++) {
        if (text[length] < ' ' || text[length] > '~') {
            return panel_kitc_note(display, KITC_BAD_ARGUMENT);
        }
    }
    return panel_kitc_with_bytes(display, head, head_length, (const uint8_t *)text, length + 1);
}

/* The terminal takes characters outside any command, so each may travel in any packet. */
kitc_status_t panel_kitc_with_terminal_text(panel_display_t *display, const uint8_t *head,
                                            size_t head_length, const char *text)
{
    kitc_status_t status = panel_kitc_command(display, head, head_length);

    while (*text != '\0' && status == KITC_OK) {
        uint32_t character = next_character(&text);
        uint8_t codes[2];

        codes[0] = codes[1] = character == '\n' || character == '\r' || character == '\f'
                                  ? (uint8_t)character
                                  : code_of(panel_kitc_terminal_codes, character);
        /* A line feed alone keeps the column, and a single # would start a command. */
        if (character == '\n') {
            codes[0] = '\r';
        }
        status = panel_raw_commands(display, codes, character == '\n' || codes[0] == '#' ? 2 : 1);
    }
    return status;
}
#endif
