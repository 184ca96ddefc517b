/* Asks the display what it is and what it holds, even if it was left inside a command. */
#include "panel_internal.h"

#if PANEL_KITC_HAS_PROTOCOL

#define MOST_OLD_EVENTS 256
/* For a display inside an unknown command, filler grows from the first amount to the last. All
 * together is more than any block. */
#define FIRST_FILLER UINT32_C(512)
#define LAST_FILLER UINT32_C(32768)
#define POLL_PAUSE (5 * MILLISECOND)

/* Where the answer to #SI has its fields (documented). */
#define INFO_KILOBYTES 12
#define INFO_COMPUTED_CRC 14
#define INFO_STORED_CRC 16

/* `word` is in lower case. */
static bool mentions(const kitc_event_t *event, const char *word)
{
    size_t start, at;

    for (start = 0; start < event->length; start++) {
        for (at = 0; start + at < event->length && (event->data[start + at] | 0x20) == word[at];) {
            if (word[++at] == '\0') {
                return true;
            }
        }
    }
    return false;
}

static void read_answer(const kitc_event_t *event, report_t *report)
{
    unsigned name;

    if (event->type == KITC_EVENT_INFO && event->length >= INFO_STORED_CRC + 2) {
        report->has_crcs = HAS_FULL_CRC;
        report->kilobytes = WORD_AT(event->data + INFO_KILOBYTES);
        report->computed_crc = WORD_AT(event->data + INFO_COMPUTED_CRC);
        report->stored_crc = WORD_AT(event->data + INFO_STORED_CRC);
    } else if (event->type == KITC_EVENT_VERSION && mentions(event, "ea")) {
        report->has_answered = true;
        report->is_virtual = mentions(event, "-virtual");
        for (name = 0; name < MODEL_NAME_COUNT && !report->is_right_model; name++) {
            report->is_right_model = mentions(event, panel_kitc_model_names[name]);
        }
    }
}

/* Asks once. Every firmware tells its version, so that answer marks the end. */
static kitc_status_t ask(panel_display_t *display, report_t *report, bool for_crcs)
{
    static const uint8_t info[] = {'S', 'I'}, version[] = {'S', 'V'};
    kitc_status_t status;
    kitc_event_t event;
    unsigned count = 0;
    uint32_t start;

    report->has_answered = report->is_right_model = report->is_virtual = report->has_crcs = false;
    report->kilobytes = report->computed_crc = report->stored_crc = 0;
    do {
        status = panel_poll(display, &event);
    } while (event.type != KITC_EVENT_NONE && ++count < MOST_OLD_EVENTS);
    if (status != KITC_OK) {
        return status;
    }
    if (for_crcs) {
        panel_kitc_command(display, info, sizeof info);
    }
    panel_kitc_command(display, version, sizeof version);
    start = panel_kitc_now(display);
    do {
        status = panel_poll(display, &event);
        read_answer(&event, report);
        if (event.type == KITC_EVENT_NONE) {
            panel_kitc_pause(display, POLL_PAUSE);
        }
    } while (status == KITC_OK && !report->has_answered
             && panel_kitc_now(display) - start < ANSWER_TIME);
    return status;
}

/* Sends ever more filler until the display answers. */
static kitc_status_t get_report(panel_display_t *display, report_t *report, bool for_crcs)
{
    uint32_t filler = FIRST_FILLER;
    unsigned failures = 0;

    for (;;) {
        uint32_t missing = display->missing;
        kitc_status_t status = ask(display, report, for_crcs);

        if (status == KITC_OK) {
            if (report->has_answered) {
                return KITC_OK;
            }
            if (filler > LAST_FILLER) {
                return KITC_NO_ANSWER;
            }
            display->missing = filler;
            filler *= 4;
            failures = 0;
        } else {
            failures = display->missing < missing ? 1 : failures + 1;
            if (status == KITC_PORT_FAILED || failures == TRIES) {
                return status;
            }
            panel_kitc_select_again(display);
        }
    }
}

kitc_status_t panel_kitc_synchronise(panel_display_t *display)
{
    report_t report;

    return get_report(display, &report, false);
}

kitc_status_t panel_kitc_identify(panel_display_t *display, report_t *report)
{
    /* The version is asked for alone, since another model's packets may be too long to read. */
    kitc_status_t status = get_report(display, report, false);
    unsigned tries;

    if (status == KITC_OK && !report->is_right_model) {
        return KITC_WRONG_DISPLAY;
    }
    if (status == KITC_OK && IS_PROVISIONAL && !report->is_virtual) {
        return KITC_UNSUPPORTED;
    }
    /* A late answer to an earlier question can end the wait too soon. */
    for (tries = 0; status == KITC_OK && !report->has_crcs && tries < TRIES; tries++) {
        status = get_report(display, report, true);
    }
    return status;
}

bool panel_kitc_holds_project(const report_t *report)
{
    return report->has_crcs && report->computed_crc == report->stored_crc
           && (report->stored_crc == STORED_CRC || report->stored_crc == OTHER_CRC);
}

kitc_status_t panel_is_current(panel_display_t *display, bool *is_current)
{
    report_t report;
    kitc_status_t status = panel_flush(display);

    *is_current = false;
    if (status == KITC_OK && (status = panel_kitc_identify(display, &report)) == KITC_OK) {
        *is_current = panel_kitc_holds_project(&report);
        return report.has_crcs ? KITC_OK : KITC_UNSUPPORTED;
    }
    return status;
}

#endif
