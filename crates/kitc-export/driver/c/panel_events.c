/* Finds the responses in what the display sends. They are documented. */
#include "panel_internal.h"

#if PANEL_KITC_HAS_PROTOCOL

/* ESC, the letter and the count. */
#define HEAD 3u
/* A macro can send bytes that only look like the start of a response. So the rest of a response
 * is waited for only through this many pauses. */
#define WAITS 10
#define WAIT_PAUSE (10 * MILLISECOND)

/* The format of the response that starts here, if any. All of its head must have arrived. */
static const response_t *format_of(const uint8_t *bytes)
{
    const response_t *format = panel_kitc_responses;

    while (format->letter != bytes[1]) {
        if (++format == panel_kitc_responses + RESPONSE_COUNT) {
            return NULL;
        }
    }
    return bytes[2] >= format->numbers && bytes[2] <= format->most ? format : NULL;
}

/* Moves the unread bytes to the front of the buffer. The queue must be empty. */
static void drop_read_bytes(panel_display_t *display)
{
    uint8_t *bytes = display->buffer;
    unsigned at, start = display->start, unread = display->end - start;

    for (at = 0; at < unread; at++) {
        bytes[at] = bytes[start + at];
    }
    display->start = 0;
    display->end = (uint8_t)unread;
}

/* Takes one event from the front of the buffer. False if it needs more bytes. */
static bool take_event(panel_display_t *display, kitc_event_t *event, bool is_last)
{
    const uint8_t *bytes = display->buffer, *body = bytes + HEAD;
    unsigned unread = display->end, length = HEAD, skipped = 0;
    const response_t *format = NULL;

    if (unread == 0) {
        return false;
    }
    if (bytes[0] == ESC && !display->in_hardcopy) {
        if (unread >= HEAD) {
            /* A picture may hold anything. It is taken to end when the display falls silent. */
            if (bytes[1] == 'U' && bytes[2] == 'L') {
                display->in_hardcopy = true;
            }
            format = format_of(bytes);
        }
        if (format != NULL) {
            length += bytes[2];
        }
        if (unread < length) {
            if (!is_last) {
                return false;
            }
            format = NULL;
        }
    }
    if (format == NULL || (bytes[1] == KITC_EVENT_TOUCH_AREA && body[0] > KITC_CONTACT_DRAG)) {
        event->type = KITC_EVENT_BYTES;
        for (length = 1; length < unread && bytes[length] != ESC; length++) {
        }
    } else {
        /* The buffer reaches this far, even where a short response does not. */
        uint16_t word = WORD_AT(body + 1);

        event->type = (kitc_event_type_t)bytes[1];
        skipped = HEAD + format->numbers;
        if (format->numbers > 0) {
            event->number = body[0];
            if (bytes[1] == KITC_EVENT_TOUCH_AREA) {
                event->value = body[0];
                event->x = TOUCH_IN_WORDS ? word : body[1];
                event->y = TOUCH_IN_WORDS ? WORD_AT(body + 3) : body[2];
            } else {
                event->value = bytes[1] == KITC_EVENT_VOLTAGE ? word : bytes[skipped - 1];
            }
        }
    }
    event->data = bytes + skipped;
    event->length = length - skipped;
    display->start = (uint8_t)length;
    return true;
}

kitc_status_t panel_poll(panel_display_t *display, kitc_event_t *event)
{
    kitc_status_t status = panel_flush(display);
    unsigned unread, waits = WAITS;

    clear_event(event);
    while (status == KITC_OK) {
        drop_read_bytes(display);
        if (take_event(display, event, waits == 0)) {
            break;
        }
        unread = display->end;
        status = panel_kitc_fetch(display);
        if (display->end == unread) {
            if (unread == 0 && (!display->in_hardcopy || waits == 0)) {
                display->in_hardcopy = false;
                break;
            }
            waits--;
            panel_kitc_pause(display, WAIT_PAUSE);
        }
    }
    return status;
}

#endif
