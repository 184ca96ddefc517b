/* The small protocol, with the pauses of SPI and I2C, as the datasheets document them. */
#include "panel_internal.h"

#if PANEL_KITC_HAS_PROTOCOL

#define ACK 0x06
#define NAK 0x15
/* DC1 starts a packet of commands or of responses, and DC2 one that concerns the protocol. */
#define DC1 0x11
#define DC2 0x12

/* The pause for a full buffer grows by this much each time, to 10 s in all. */
#define BUSY_STEP (2 * MILLISECOND)
#define LAST_BUSY_PAUSE (100 * BUSY_STEP)
#define LONGEST_PACKET 258

/* The byte at this position of an answer, or -1 if none comes within `time`. An idle bus reads as
 * 0x00 or 0xFF (inferred), with which no answer starts. */
static int read_byte(panel_display_t *display, uint32_t time, unsigned position)
{
    const kitc_port_t *port = display->port;
    uint32_t start = panel_kitc_now(display);

    do {
        int byte;

        if (port->bus != KITC_SERIAL) {
            panel_kitc_pause(display, READ_PAUSE);
        }
        byte = port->read(port->context);
        if (byte >= 0 && (position > 0 || port->bus == KITC_SERIAL || (byte > 0 && byte < 0xFF))) {
            return byte;
        }
    } while (panel_kitc_now(display) - start < time);
    return -1;
}

/* Frames the `length` bytes from packet[2] on, and sends them once. KITC_BUSY stands for a NAK. */
static kitc_status_t exchange(panel_display_t *display, uint8_t *packet, unsigned length,
                              uint32_t time)
{
    const kitc_port_t *port = display->port;
    unsigned at, sum = 0, step = length + 3;
    int answer;

    packet[1] = (uint8_t)length;
    for (at = 0; at < length + 2; at++) {
        sum += packet[at];
    }
    packet[at] = (uint8_t)sum;

    if (port->bus == KITC_SERIAL) {
        /* A byte that is waiting must not pass for the answer. */
        for (at = 0; at < LONGEST_PACKET && port->read(port->context) >= 0; at++) {
        }
    } else if (port->bus == KITC_SPI ? port->clock_hz > SPI_STEADY_HZ
                                     : port->clock_hz > I2C_STEADY_HZ) {
        step = 1;
    }
    for (length += 3; length > 0; length -= step, packet += step) {
        if (!port->write(port->context, packet, step)) {
            return KITC_PORT_FAILED;
        }
        if (step == 1) {
            panel_kitc_pause(display, WRITE_PAUSE);
        }
    }

    answer = read_byte(display, time, 0);
    if (answer == ACK || answer == NAK) {
        return answer == ACK ? KITC_OK : KITC_BUSY;
    }
    /* The display may hold half a packet, which the next one must not complete. */
    if (answer >= 0) {
        panel_kitc_pause(display, time);
    }
    return KITC_NO_ANSWER;
}

/* Sends a request, and reads the whole reply but for its checksum to `reply`. */
static kitc_status_t request(panel_display_t *display, uint8_t letter, uint8_t *reply,
                             unsigned room)
{
    kitc_status_t status;
    unsigned at, length = 2, sum = 0;
    int byte;

    reply[0] = DC2;
    reply[2] = letter;
    status = exchange(display, reply, 1, ANSWER_TIME);
    if (status != KITC_OK) {
        return status == KITC_BUSY ? KITC_NO_ANSWER : status;
    }
    for (at = 0; (byte = read_byte(display, ANSWER_TIME, at)) >= 0 && at < length; at++) {
        if (at < room) {
            reply[at] = (uint8_t)byte;
        }
        if (at == 1) {
            length += (unsigned)byte;
        }
        sum += (unsigned)byte;
    }
    if (length <= room && byte == (uint8_t)sum) {
        return KITC_OK;
    }
    /* More of a damaged reply may be on its way. */
    panel_kitc_pause(display, SHORT_TIME);
    return KITC_NO_ANSWER;
}

kitc_status_t panel_kitc_ping(panel_display_t *display)
{
    kitc_status_t status;
    uint8_t reply[4];
    unsigned tries = 0;

    do {
        status = request(display, 'I', reply, sizeof reply);
    } while (status == KITC_NO_ANSWER && ++tries < TRIES);
    return status;
}

kitc_status_t panel_kitc_listen(panel_display_t *display)
{
    kitc_status_t status;
    uint8_t packet[4];
    unsigned tries = 0;

    packet[0] = DC2;
    packet[2] = 'I';
    do {
        status = exchange(display, packet, 1, SHORT_TIME);
    } while (status == KITC_NO_ANSWER && ++tries < TRIES);
    /* The reply is of no interest, but must be over. */
    panel_kitc_pause(display, SHORT_TIME);
    return status == KITC_BUSY ? KITC_OK : status;
}

/* A NAK means a damaged packet or a full buffer, and that nothing of the packet was taken. */
kitc_status_t panel_kitc_transmit(panel_display_t *display)
{
    uint8_t *packet = QUEUE(display) - 2;
    uint32_t pause = 0;
    kitc_status_t status;

    packet[0] = DC1;
    while ((status = exchange(display, packet, display->queued, ANSWER_TIME)) == KITC_BUSY
           && (pause += BUSY_STEP) <= LAST_BUSY_PAUSE) {
        panel_kitc_pause(display, pause);
        /* An answered request shows that the display holds no rest of the packet. */
        if ((status = panel_kitc_ping(display)) != KITC_OK) {
            break;
        }
    }
    return status;
}

/* The display forgets what it has sent, but repeats its last reply for `R`. As `I` goes first, the
 * start of that reply tells whether a lost `S` arrived. So no event is lost or doubled. */
kitc_status_t panel_kitc_fetch(panel_display_t *display)
{
    uint8_t *reply = display->buffer + display->end, letter = 'I';
    unsigned at, length, failures = 0;

    while (failures < TRIES) {
        kitc_status_t status = request(display, letter, reply, 2 + REPLY_SIZE);

        if (status == KITC_PORT_FAILED) {
            return status;
        }
        if (status == KITC_OK) {
            length = reply[1];
            if (reply[0] == DC1 && letter != 'I') {
                display->end = (uint8_t)(display->end + length);
                for (at = 0; at < length; at++) {
                    reply[at] = reply[at + 2];
                }
                return KITC_OK;
            }
            if (reply[0] == DC2 && length == 2 && letter != 'S') {
                if (reply[2] == 0) {
                    return KITC_OK;
                }
                letter = 'S';
                continue;
            }
        }
        failures++;
        letter = letter == 'I' ? 'I' : 'R';
    }
    return KITC_NO_ANSWER;
}

kitc_status_t panel_kitc_send_address(panel_display_t *display, uint8_t action, uint8_t address,
                                      uint32_t time)
{
    uint8_t packet[6];
    kitc_status_t status;

    packet[0] = DC2;
    packet[2] = 'A';
    packet[3] = action;
    packet[4] = address;
    status = exchange(display, packet, 3, time);
    return status == KITC_BUSY ? KITC_NO_ANSWER : status;
}

#endif
