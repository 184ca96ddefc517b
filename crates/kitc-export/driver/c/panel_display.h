/* One display: starting its driver, polling it and updating it. */
#ifndef PANEL_KITC_DISPLAY_H
#define PANEL_KITC_DISPLAY_H

#include "kitc_types.h"
#include "panel_model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Its members are the driver's own. */
typedef struct {
    const kitc_port_t *port;
    uint32_t missing;   /* bytes that the display may lack of a long command */
    uint8_t start, end; /* of what is received and unread, in `buffer` */
    uint8_t queued;     /* bytes of commands, which follow that */
    uint8_t outcome;    /* of the command that is being queued */
    uint8_t failure;    /* the first since the last flush */
    uint8_t fonts[3];   /* for text, labels and menus */
    uint8_t page, saved_page;
    uint8_t string_code;
#if PANEL_KITC_HAS_PROTOCOL
    bool in_hardcopy;
    uint8_t address;
    bool has_address;
#else
    uint8_t answer_type, answer_number;
    uint16_t answer_length;
#endif
    uint8_t buffer[PANEL_KITC_BUFFER_SIZE];
} panel_display_t;

/* Sends nothing. `port` must last as long as `display` is used. */
void panel_init(panel_display_t *display, const kitc_port_t *port);

/* Commands wait until a packet is full. This sends them now. It returns the first failure since
 * the last flush, also one that a command has returned, so checking here alone is enough. */
kitc_status_t panel_flush(panel_display_t *display);

/* Flushes, and then gives the next event, or KITC_EVENT_NONE. */
kitc_status_t panel_poll(panel_display_t *display, kitc_event_t *event);

/* Queues whole commands as they are, such as those of `kitc export --streams`. */
kitc_status_t panel_raw_commands(panel_display_t *display, const uint8_t *bytes, size_t length);

#if PANEL_KITC_HAS_PROTOCOL
/* RS-485: makes this display listen in place of the one that was selected last, at first number 7.
 * Call it again after KITC_NO_ANSWER, since a display that restarts forgets it. */
kitc_status_t panel_select(panel_display_t *display, uint8_t address);

/* RS-485: makes a display stop listening. Not every model confirms it, so silence is no failure. */
kitc_status_t panel_deselect(panel_display_t *display, uint8_t address);

/* Whether the display holds this project intact. It discards the events that wait, and like any
 * command it ends the display's automatic macros. */
kitc_status_t panel_is_current(panel_display_t *display, bool *is_current);

/* Writes the project unless the display holds it already, verifies it, and restarts the display.
 * After a failure or a loss of power, call it again. On RS-485, select the display first: the
 * driver follows it if the project gives it another address. */
kitc_status_t panel_update(panel_display_t *display, const kitc_upload_t *upload);
#endif

#ifdef __cplusplus
}
#endif

#endif
