/* The KIT129's plain stream. It has no packets, and its responses are bare bytes (documented). */
#include "panel_internal.h"

#if !PANEL_KITC_HAS_PROTOCOL

/* For each byte sent, so that a line without RTS and CTS works too. The length is inferred. */
#define BYTE_PAUSE 500
/* An event waits in the buffer as its type, its number and its byte. */
#define RECORD 3

kitc_status_t panel_kitc_transmit(panel_display_t *display)
{
    if (!display->port->write(display->port->context, QUEUE(display), display->queued)) {
        return KITC_PORT_FAILED;
    }
    panel_kitc_pause(display, (uint32_t)display->queued * BYTE_PAUSE);
    return KITC_OK;
}

/* Adds the next byte to the events, and waits for it if it is part of an answer. */
static kitc_status_t receive(panel_display_t *display)
{
    uint8_t *record = display->buffer + display->end;
    uint32_t start = panel_kitc_now(display);
    int byte;

    while ((byte = display->port->read(display->port->context)) < 0) {
        if (display->answer_length == 0) {
            return KITC_OK;
        }
        if (panel_kitc_now(display) - start > ANSWER_TIME) {
            display->answer_length = 0;
            return KITC_NO_ANSWER;
        }
    }
    display->end = (uint8_t)(display->end + RECORD);
    record[1] = record[2] = (uint8_t)byte;
    if (display->answer_length == 0) {
        record[0] = byte == 0 ? KITC_EVENT_BYTES : KITC_EVENT_KEY;
        return KITC_OK;
    }
    record[0] = display->answer_type;
    if (record[0] == KITC_EVENT_INPUT) {
        record[1] = display->answer_number;
    }
    /* A picture starts with its width and its height. */
    display->answer_length--;
    if (display->answer_length == PICTURE_LENGTH - 1) {
        display->answer_number = (uint8_t)byte;
    } else if (display->answer_length == PICTURE_LENGTH - 2) {
        display->answer_length = (uint16_t)(display->answer_number * ((byte + 7) / 8));
    }
    return KITC_OK;
}

/* Only the question tells an answer from a key, so all that came before it is read first. */
kitc_status_t panel_kitc_expect(panel_display_t *display, kitc_event_type_t type, uint8_t number,
                                uint16_t length)
{
    uint8_t end;

    do {
        end = display->end;
        if (end > LONGEST_RESPONSE - RECORD) {
            return panel_kitc_note(display, KITC_BUSY);
        }
        panel_kitc_note(display, receive(display));
    } while (display->end != end);
    display->answer_type = (uint8_t)type;
    display->answer_number = number;
    display->answer_length = length;
    return KITC_OK;
}

kitc_status_t panel_poll(panel_display_t *display, kitc_event_t *event)
{
    kitc_status_t status = panel_flush(display);

    clear_event(event);
    if (status == KITC_OK && display->start == display->end) {
        display->start = display->end = 0;
        status = receive(display);
    }
    if (status == KITC_OK && display->start < display->end) {
        const uint8_t *record = display->buffer + display->start;

        event->type = (kitc_event_type_t)record[0];
        event->number = record[1];
        event->value = record[2];
        event->data = record + 2;
        event->length = 1;
        display->start = (uint8_t)(display->start + RECORD);
    }
    return status;
}

#endif
