/* What the driver's files share. Firmware uses none of it, and it may change. Names that the
 * linker sees have `kitc` in them, to keep clear of the firmware's own. */
#ifndef PANEL_KITC_INTERNAL_H
#define PANEL_KITC_INTERNAL_H

#include "panel_display.h"
#include "panel_project.h"

#define ESC 0x1B
/* A number's bytes, the lowest first. */
#define WORD(number) (uint8_t)(number), (uint8_t)((number) >> 8)
#define LONG(number) WORD(number), WORD((number) >> 16)
#define WORD_AT(bytes) ((uint16_t)((bytes)[0] | (unsigned)(bytes)[1] << 8))

/* Times are in microseconds. A display drops half a packet after 2 s (documented). */
#define MILLISECOND UINT32_C(1000)
#define ANSWER_TIME (2200 * MILLISECOND)
/* The wait for an answer that need not come. */
#define SHORT_TIME (100 * MILLISECOND)
/* How often a step is tried whose failure could also be a lost packet. */
#define TRIES 3

/* panel_queue.c */

/* Forgets what a restart of the display makes untrue. */
void panel_kitc_forget(panel_display_t *display);
uint32_t panel_kitc_now(const panel_display_t *display);
void panel_kitc_pause(const panel_display_t *display, uint32_t time);
/* Returns `status`, and keeps it for the next flush if it is a failure. */
kitc_status_t panel_kitc_note(panel_display_t *display, kitc_status_t status);
/* A command is begun with its whole length, then put together, then ended. */
void panel_kitc_begin(panel_display_t *display, uint32_t length);
void panel_kitc_put(panel_display_t *display, uint8_t byte);
void panel_kitc_put_all(panel_display_t *display, const uint8_t *bytes, size_t length);
kitc_status_t panel_kitc_end(panel_display_t *display);
/* A head is a command's letters and numbers. `rest` bytes will follow it. */
void panel_kitc_begin_with(panel_display_t *display, const uint8_t *head, size_t head_length,
                           uint32_t rest);
kitc_status_t panel_kitc_command(panel_display_t *display, const uint8_t *head, size_t head_length);
/* Each `with` function queues a command that ends in such a value. */
kitc_status_t panel_kitc_with_bytes(panel_display_t *display, const uint8_t *head,
                                    size_t head_length, const uint8_t *bytes, size_t length);
kitc_status_t panel_kitc_with_words(panel_display_t *display, const uint8_t *head,
                                    size_t head_length, const uint16_t *words, size_t count);

/* panel_picture.c */

kitc_status_t panel_kitc_with_picture(panel_display_t *display, const uint8_t *head,
                                      size_t head_length, const uint8_t *file, size_t length);

/* panel_text.c */

/* The lowest two bits are the index into the display's `fonts`. */
typedef enum { AS_TEXT, AS_LABEL, AS_MENU, AS_SHORT_TEXT = 4, AS_MENU_LABEL } usage_t;

kitc_status_t panel_kitc_with_text(panel_display_t *display, const uint8_t *head,
                                   size_t head_length, const char *text, usage_t usage);
kitc_status_t panel_kitc_with_terminal_text(panel_display_t *display, const uint8_t *head,
                                            size_t head_length, const char *text);
kitc_status_t panel_kitc_with_ascii(panel_display_t *display, const uint8_t *head,
                                    size_t head_length, const char *text);

/* panel_packets.c or panel_stream.c */

/* The queued commands lie behind the unread bytes and a packet's first two. */
#define QUEUE(display) ((display)->buffer + (display)->end + 2)
kitc_status_t panel_kitc_transmit(panel_display_t *display);
#if PANEL_KITC_HAS_PROTOCOL
/* The display that listens after power-on (documented). */
#define FIRST_ADDRESS 7
/* Appends what the display has to send to the unread bytes. The queue must be empty. */
kitc_status_t panel_kitc_fetch(panel_display_t *display);
/* Whether any display answers, without giving it a command. */
kitc_status_t panel_kitc_ping(panel_display_t *display);
/* Likewise, where silence is what is expected. */
kitc_status_t panel_kitc_listen(panel_display_t *display);
/* Selects ('S') or deselects ('D'), with one packet. */
kitc_status_t panel_kitc_send_address(panel_display_t *display, uint8_t action, uint8_t address,
                                      uint32_t time);
#else
/* The next `length` bytes that the display sends will be this answer. */
kitc_status_t panel_kitc_expect(panel_display_t *display, kitc_event_type_t type, uint8_t number,
                                uint16_t length);
/* The length of a picture, which its own first bytes tell. */
#define PICTURE_LENGTH UINT16_MAX
#endif

#if PANEL_KITC_HAS_PROTOCOL
/* panel_addresses.c. Without a selected display, nobody is addressed. */

/* Which of `panel_kitc_addresses` no other display has. */
typedef struct {
    bool is_free[ADDRESS_COUNT];
} survey_t;

kitc_status_t panel_kitc_select_again(panel_display_t *display);
/* Makes sure that the selected display listens, and it alone. */
kitc_status_t panel_kitc_select_only(panel_display_t *display, survey_t *survey);
/* Waits for the display after a restart, which may have given it another address. */
kitc_status_t panel_kitc_find_again(panel_display_t *display, const survey_t *survey);

/* panel_identity.c */

/* What the display says of itself. */
typedef struct {
    bool has_answered, is_right_model, is_virtual, has_crcs;
    uint16_t kilobytes, computed_crc, stored_crc;
} report_t;

/* Gets the display out of whatever command it is in, and sees that it has run all others. */
kitc_status_t panel_kitc_synchronise(panel_display_t *display);
/* Likewise, and gets its report. KITC_OK only for a display that understands the upload file. */
kitc_status_t panel_kitc_identify(panel_display_t *display, report_t *report);
bool panel_kitc_holds_project(const report_t *report);
#endif

static inline void clear_event(kitc_event_t *event)
{
    event->type = KITC_EVENT_NONE;
    event->number = 0;
    event->value = event->x = event->y = 0;
    event->data = NULL;
    event->length = 0;
}

/* panel_project.c */

/* `count` characters from `first` on have the codes from `code` on. The last row has no count, and
 * the code for all other characters; 0 leaves them out. No row holds a code that ends a text. */
typedef struct {
    CHARACTER first;
    uint8_t count;
    uint8_t code;
} codes_t;

/* A font with codes of its own. One on page 0 serves the pages that no earlier row names. */
typedef struct {
    uint8_t font;
    uint8_t page;
    const codes_t *codes;
} font_t;

/* ESC, the letter and a count, then so many bytes of numbers, and data up to a count of `most`. */
typedef struct {
    uint8_t letter;
    uint8_t numbers;
    uint8_t most;
} response_t;

/* `count` pieces of the upload file. Each is whole commands, and can be sent again by itself. */
typedef struct {
    uint32_t count;
    uint32_t length;
} pieces_t;

extern const codes_t panel_kitc_usual_codes[];
#if FONT_COUNT > 0
extern const font_t panel_kitc_fonts[FONT_COUNT];
#endif
#if PANEL_KITC_HAS_PROTOCOL
extern const codes_t panel_kitc_terminal_codes[];
extern const response_t panel_kitc_responses[RESPONSE_COUNT];
extern const char *const panel_kitc_model_names[MODEL_NAME_COUNT];
extern const pieces_t panel_kitc_pieces[PIECES_COUNT];
/* The RS-485 addresses that the display may have after a restart. */
extern const uint8_t panel_kitc_addresses[ADDRESS_COUNT];
extern const uint8_t panel_kitc_closing[CLOSING_SIZE];
#endif

#endif
