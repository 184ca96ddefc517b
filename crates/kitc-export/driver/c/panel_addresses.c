/* RS-485: making one display listen, and it alone.
 *
 * The requests are documented. Whether selecting one display deselects the others is not, so
 * nothing here relies on it.
 */
#include "panel_internal.h"

#if PANEL_KITC_HAS_PROTOCOL

#define MOST_ROUNDS 5
/* The wait for each of the 256 addresses, when all are deselected. */
#define SWEEP_TIME (20 * MILLISECOND)

static kitc_status_t send_with_tries(panel_display_t *display, uint8_t action, uint8_t address,
                                     uint32_t time)
{
    kitc_status_t status;
    unsigned tries = 0;

    do {
        status = panel_kitc_send_address(display, action, address, time);
    } while (status == KITC_NO_ANSWER && ++tries < TRIES);
    return status;
}

/* Whether a display has this address. If so, it listens from now on. */
static bool answers_to(panel_display_t *display, uint8_t address)
{
    return send_with_tries(display, 'S', address, SHORT_TIME) == KITC_OK;
}

static kitc_status_t deselect(panel_display_t *display, uint8_t address)
{
    kitc_status_t status = send_with_tries(display, 'D', address, SHORT_TIME);

    return status == KITC_NO_ANSWER ? KITC_OK : status;
}

kitc_status_t panel_deselect(panel_display_t *display, uint8_t address)
{
    kitc_status_t flushed = panel_flush(display), status = deselect(display, address);

    return flushed != KITC_OK ? flushed : status;
}

kitc_status_t panel_select(panel_display_t *display, uint8_t address)
{
    /* With the same address again, the displays may have restarted. */
    uint8_t other = FIRST_ADDRESS;
    kitc_status_t flushed = KITC_OK, status = KITC_OK;

    if (address != display->address) {
        flushed = panel_flush(display);
        other = display->address;
        /* What is unread or unfinished belongs to the other display. */
        display->start = display->end = 0;
        display->missing = 0;
    }
    if (other != address) {
        status = deselect(display, other);
    }
    display->address = address;
    display->has_address = true;
    if (status == KITC_OK) {
        status = send_with_tries(display, 'S', address, ANSWER_TIME);
    }
    return flushed != KITC_OK ? flushed : status;
}

kitc_status_t panel_kitc_select_again(panel_display_t *display)
{
    return display->has_address ? panel_select(display, display->address) : KITC_OK;
}

/* It leaves the displays that it finds deselected. */
static void survey_addresses(panel_display_t *display, survey_t *survey)
{
    unsigned at;

    for (at = 0; at < ADDRESS_COUNT; at++) {
        uint8_t address = panel_kitc_addresses[at];

        survey->is_free[at] = address == display->address || !answers_to(display, address);
        if (!survey->is_free[at]) {
            deselect(display, address);
        }
    }
}

/* No request tells a display's address. So the wanted one is deselected first: whoever answers
 * then is another, which may have been left selected before the host restarted. */
kitc_status_t panel_kitc_select_only(panel_display_t *display, survey_t *survey)
{
    kitc_status_t heard = KITC_NO_ANSWER;
    unsigned round, other;

    if (!display->has_address) {
        return KITC_OK;
    }
    for (round = 0; round < MOST_ROUNDS; round++) {
        survey_addresses(display, survey);
        deselect(display, display->address);
        deselect(display, FIRST_ADDRESS);
        heard = panel_kitc_listen(display);
        if (heard == KITC_PORT_FAILED) {
            return heard;
        } else if (heard == KITC_OK) {
            for (other = 0; other <= UINT8_MAX; other++) {
                panel_kitc_send_address(display, 'D', (uint8_t)other, SWEEP_TIME);
            }
        } else if (panel_kitc_send_address(display, 'S', display->address, SHORT_TIME) == KITC_OK) {
            /* This prompt answer shows that the silence was not due to half a packet. */
            return KITC_OK;
        } else {
            panel_kitc_pause(display, ANSWER_TIME);
        }
    }
    return heard == KITC_OK ? KITC_WRONG_DISPLAY : KITC_NO_ANSWER;
}

static bool select_any(panel_display_t *display, const survey_t *survey)
{
    unsigned at;

    if (answers_to(display, display->address)) {
        return true;
    }
    for (at = 0; at < ADDRESS_COUNT; at++) {
        if (survey->is_free[at] && answers_to(display, panel_kitc_addresses[at])) {
            display->address = panel_kitc_addresses[at];
            return true;
        }
    }
    return false;
}

kitc_status_t panel_kitc_find_again(panel_display_t *display, const survey_t *survey)
{
    unsigned tries;

    if (!display->has_address) {
        return panel_kitc_ping(display);
    }
    for (tries = 0; tries < TRIES; tries++) {
        if (select_any(display, survey)) {
            /* After a loss of power, display 7 listens too. */
            return display->address == FIRST_ADDRESS ? KITC_OK : deselect(display, FIRST_ADDRESS);
        }
        panel_kitc_pause(display, ANSWER_TIME);
    }
    return KITC_NO_ANSWER;
}

#endif
