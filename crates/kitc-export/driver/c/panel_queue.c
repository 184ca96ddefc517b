/* Gathers commands into packets.
 *
 * Packets have no numbers, so one without an ACK may or may not have arrived. It is never
 * sent again, since its commands could run twice. Instead a packet holds whole commands, so that
 * the display is between two of them either way. Only a command longer than a packet is cut. If a
 * part of that is in doubt, NULs fill it up before anything else is sent: they end a text, and
 * that they do no harm outside a command is inferred.
 */
#include "panel_internal.h"

/* A packet's start, length and checksum. */
#define FRAME 3

void panel_init(panel_display_t *display, const kitc_port_t *port)
{
    display->port = port;
#if PANEL_KITC_HAS_PROTOCOL
    display->address = FIRST_ADDRESS;
    display->has_address = false;
#endif
    panel_kitc_forget(display);
}

void panel_kitc_forget(panel_display_t *display)
{
    display->missing = 0;
    display->start = display->end = display->queued = 0;
    display->outcome = display->failure = KITC_OK;
    display->fonts[AS_TEXT] = FIRST_TEXT_FONT;
    display->fonts[AS_LABEL] = display->fonts[AS_MENU] = FIRST_LABEL_FONT;
    display->page = display->saved_page = display->string_code = 0;
#if PANEL_KITC_HAS_PROTOCOL
    display->in_hardcopy = false;
#else
    display->answer_length = 0;
#endif
}

uint32_t panel_kitc_now(const panel_display_t *display)
{
    return display->port->microseconds(display->port->context);
}

void panel_kitc_pause(const panel_display_t *display, uint32_t time)
{
    /* Counted from a step of the clock, a pause is never too short, however coarse that is. */
    uint32_t before = panel_kitc_now(display), start;

    do {
        start = panel_kitc_now(display);
    } while (start == before);
    while (panel_kitc_now(display) - start < time) {
    }
}

kitc_status_t panel_kitc_note(panel_display_t *display, kitc_status_t status)
{
    if (display->failure == KITC_OK) {
        display->failure = (uint8_t)status;
    }
    return status;
}

/* The most that the next packet can hold. */
static unsigned room(const panel_display_t *display)
{
    unsigned unused = PANEL_KITC_BUFFER_SIZE - FRAME - (unsigned)display->end;

    return unused < PACKET_SIZE ? unused : PACKET_SIZE;
}

static void send_packet(panel_display_t *display)
{
    if (display->queued > 0) {
        display->outcome = (uint8_t)panel_kitc_note(display, panel_kitc_transmit(display));
        if (display->outcome == KITC_OK && display->missing > 0) {
            display->missing -= display->queued;
        }
        display->queued = 0;
    }
}

/* Sends the queue, or else the filler that a broken command needs. There are never both. */
static void catch_up(panel_display_t *display)
{
    uint32_t count;

    display->outcome = KITC_OK;
    for (count = display->missing; count > 0 && display->outcome == KITC_OK; count--) {
        panel_kitc_put(display, 0);
    }
    send_packet(display);
}

void panel_kitc_begin(panel_display_t *display, uint32_t length)
{
    unsigned most = room(display);

    display->outcome = KITC_OK;
    if (display->missing > 0 || length > most - display->queued) {
        catch_up(display);
        if (display->outcome == KITC_OK && length > most) {
            display->missing = length;
        }
    }
}

void panel_kitc_put(panel_display_t *display, uint8_t byte)
{
    if (display->queued == room(display)) {
        send_packet(display);
    }
    if (display->outcome == KITC_OK) {
        QUEUE(display)[display->queued++] = byte;
    }
}

void panel_kitc_put_all(panel_display_t *display, const uint8_t *bytes, size_t length)
{
    while (length-- > 0) {
        panel_kitc_put(display, *bytes++);
    }
}

kitc_status_t panel_kitc_end(panel_display_t *display)
{
    /* The end of a long command goes at once, and so does all in a plain stream. */
    if (display->missing > 0 || !PANEL_KITC_HAS_PROTOCOL) {
        send_packet(display);
    }
    return (kitc_status_t)display->outcome;
}

kitc_status_t panel_flush(panel_display_t *display)
{
    kitc_status_t status;

    catch_up(display);
    status = (kitc_status_t)display->failure;
    display->failure = KITC_OK;
    return status;
}

kitc_status_t panel_raw_commands(panel_display_t *display, const uint8_t *bytes, size_t length)
{
    panel_kitc_begin(display, (uint32_t)length);
    panel_kitc_put_all(display, bytes, length);
    return panel_kitc_end(display);
}

void panel_kitc_begin_with(panel_display_t *display, const uint8_t *head, size_t head_length,
                           uint32_t rest)
{
    panel_kitc_begin(display, 1 + (uint32_t)head_length + rest);
    panel_kitc_put(display, ESC);
    /* With a loop of its own, most firmware need not link `panel_kitc_put_all`. */
    while (head_length-- > 0) {
        panel_kitc_put(display, *head++);
    }
}

kitc_status_t panel_kitc_command(panel_display_t *display, const uint8_t *head, size_t head_length)
{
    panel_kitc_begin_with(display, head, head_length, 0);
    return panel_kitc_end(display);
}

kitc_status_t panel_kitc_with_bytes(panel_display_t *display, const uint8_t *head,
                                    size_t head_length, const uint8_t *bytes, size_t length)
{
    panel_kitc_begin_with(display, head, head_length, (uint32_t)length);
    panel_kitc_put_all(display, bytes, length);
    return panel_kitc_end(display);
}

kitc_status_t panel_kitc_with_words(panel_display_t *display, const uint8_t *head,
                                    size_t head_length, const uint16_t *words, size_t count)
{
    panel_kitc_begin_with(display, head, head_length, 2 * (uint32_t)count);
    for (; count > 0; count--, words++) {
        panel_kitc_put(display, (uint8_t)*words);
        panel_kitc_put(display, (uint8_t)(*words >> 8));
    }
    return panel_kitc_end(display);
}
