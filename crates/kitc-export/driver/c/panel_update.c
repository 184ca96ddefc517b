/* Writes the project to the display, and proves that it arrived.
 *
 * A packet in doubt is never just sent again: if it had arrived, the block's last bytes would be
 * pushed out of it and run as commands. The block is filled up instead, the display shows by an
 * answer that it is between commands, and the whole block is written again. That a block can be
 * written twice, and that the file's last command restarts the display, is inferred.
 */
#include "panel_internal.h"

#if PANEL_KITC_HAS_PROTOCOL

#define MOST_PASSES 3
/* A piece is tried so often, and once more for each of its packets. */
#define LEAST_TRIES_OF_A_PIECE 8
/* An upload file waits 0.2 s before it restarts the display. */
#define RESTART_PAUSE (600 * MILLISECOND)
#define CHUNK 32

static size_t chunk_at(uint32_t offset, uint32_t end)
{
    return end - offset < CHUNK ? (size_t)(end - offset) : CHUNK;
}

static bool is_right_file(const kitc_upload_t *upload)
{
    uint32_t offset, crc = UINT32_MAX;
    uint8_t bytes[CHUNK];
    size_t at, length;
    unsigned bit;

    for (offset = 0; offset < UPLOAD_FILE_SIZE; offset += (uint32_t)length) {
        length = chunk_at(offset, UPLOAD_FILE_SIZE);
        if (!upload->read(upload->context, offset, bytes, length)) {
            return false;
        }
        for (at = 0; at < length; at++) {
            crc ^= bytes[at];
            for (bit = 0; bit < 8; bit++) {
                crc = crc >> 1 ^ ((crc & 1) != 0 ? UINT32_C(0xEDB88320) : 0);
            }
        }
    }
    return ~crc == UPLOAD_FILE_CRC32;
}

static void tell(const kitc_upload_t *upload, uint32_t done)
{
    if (upload->progress != NULL) {
        upload->progress(upload->context, done, UPLOAD_FILE_SIZE);
    }
}

/* The piece starts a packet, so that a write's address and length are never cut. */
static kitc_status_t send_piece(panel_display_t *display, const kitc_upload_t *upload,
                                uint32_t offset, uint32_t end)
{
    uint8_t bytes[CHUNK];
    size_t length;

    display->start = display->end = 0;
    panel_kitc_begin(display, end - offset);
    for (; offset < end && display->outcome == KITC_OK; offset += (uint32_t)length) {
        length = chunk_at(offset, end);
        if (!upload->read(upload->context, offset, bytes, length)) {
            display->queued = 0;
            panel_flush(display);
            return KITC_WRONG_FILE;
        }
        panel_kitc_put_all(display, bytes, length);
    }
    panel_kitc_end(display);
    return panel_flush(display);
}

static kitc_status_t deliver_piece(panel_display_t *display, const kitc_upload_t *upload,
                                   uint32_t offset, uint32_t end)
{
    kitc_status_t status;
    uint32_t tries = LEAST_TRIES_OF_A_PIECE + (end - offset) / PACKET_SIZE;

    while ((status = send_piece(display, upload, offset, end)) != KITC_OK) {
        if (status == KITC_WRONG_FILE || --tries == 0) {
            break;
        }
        /* After a loss of power, display 7 would take the rest in this one's place. */
        if ((status = panel_kitc_select_again(display)) != KITC_OK
            || (status = panel_kitc_synchronise(display)) != KITC_OK) {
            break;
        }
    }
    return status;
}

/* Sends all of the file but its closing, and sees that the display has run it. */
static kitc_status_t send_pieces(panel_display_t *display, const kitc_upload_t *upload)
{
    const pieces_t *pieces;
    uint32_t count, offset = 0;

    tell(upload, 0);
    for (pieces = panel_kitc_pieces; pieces < panel_kitc_pieces + PIECES_COUNT; pieces++) {
        for (count = 0; count < pieces->count; count++) {
            kitc_status_t status = deliver_piece(display, upload, offset, offset + pieces->length);

            if (status != KITC_OK) {
                return status;
            }
            offset += pieces->length;
            tell(upload, offset);
        }
    }
    return panel_kitc_synchronise(display);
}

/* Restarts the display, and waits for it without giving it a command. */
static kitc_status_t restart(panel_display_t *display, const survey_t *survey)
{
    kitc_status_t sent, found;
    unsigned tries = 0;

    do {
        panel_raw_commands(display, panel_kitc_closing, sizeof panel_kitc_closing);
        sent = panel_flush(display);
        panel_kitc_pause(display, RESTART_PAUSE);
        found = panel_kitc_find_again(display, survey);
    } while (sent != KITC_OK && found == KITC_OK && ++tries < TRIES);
    panel_kitc_forget(display);
    return sent != KITC_OK ? sent : found;
}

static kitc_status_t write_project(panel_display_t *display, const kitc_upload_t *upload,
                                   const survey_t *survey, report_t *report)
{
    kitc_status_t status;
    unsigned pass;

    if (!report->has_crcs) {
        return KITC_UNSUPPORTED;
    }
    if (report->kilobytes != 0 && report->kilobytes < KILOBYTES_NEEDED) {
        return KITC_WRONG_DISPLAY;
    }
    if (!is_right_file(upload)) {
        return KITC_WRONG_FILE;
    }
    for (pass = 0; pass < MOST_PASSES; pass++) {
        uint16_t before = report->computed_crc;

        if ((status = send_pieces(display, upload)) != KITC_OK
            || (status = restart(display, survey)) != KITC_OK
            || (status = panel_kitc_identify(display, report)) != KITC_OK) {
            return status;
        }
        if (panel_kitc_holds_project(report)) {
            tell(upload, UPLOAD_FILE_SIZE);
            return KITC_OK;
        }
        /* Its old project is untouched, and another pass would end the same way. */
        if (report->computed_crc == before && report->stored_crc == before) {
            break;
        }
    }
    return KITC_NOT_VERIFIED;
}

kitc_status_t panel_update(panel_display_t *display, const kitc_upload_t *upload)
{
    kitc_status_t status, restarted;
    survey_t survey;
    report_t report;

    /* The restart undoes whatever these commands did, so their fate does not matter. */
    panel_flush(display);
    if ((status = panel_kitc_select_only(display, &survey)) != KITC_OK
        || (status = panel_kitc_identify(display, &report)) != KITC_OK) {
        return status;
    }
    if (!panel_kitc_holds_project(&report)) {
        status = write_project(display, upload, &survey, &report);
    }
    if (status == KITC_NO_ANSWER || status == KITC_BUSY || status == KITC_PORT_FAILED) {
        return status;
    }
    /* Any command stops a project's automatic macros (documented), and the questions are such. */
    restarted = restart(display, &survey);
    return status != KITC_OK ? status : restarted;
}

#endif
