/* A host for the panel: it updates the display, and then reacts to its keys and its bar. */
#include <stdio.h>

#include "panel_driver.h"
#include "panel_upload.h"
#include "serial.h"

static bool read_upload(void *context, uint32_t offset, uint8_t *bytes, size_t length)
{
    (void)context;
    while (length-- > 0) {
        *bytes++ = PANEL_UPLOAD_FILE[offset++]; /* or from external flash */
    }
    return true;
}

static void react(panel_display_t *display, const kitc_event_t *event)
{
    char text[32];

    if (event->type == KITC_EVENT_KEY && event->number == PANEL_KEY_START) {
        panel_run_macro(display, PANEL_MACRO_SCREEN_RUNNING);
    } else if (event->type == KITC_EVENT_KEY && event->number == PANEL_KEY_STOP) {
        panel_run_macro(display, PANEL_MACRO_SCREEN_IDLE);
    } else if (event->type == KITC_EVENT_BAR && event->number == PANEL_BAR_SPEED) {
        snprintf(text, sizeof text, "Lüfter: %d %%", event->value);
        panel_clear_area(display, 0, 48, 239, 65);
        panel_text_font(display, PANEL_FONT_CHICAGO14);
        panel_draw_text_centre(display, 120, 48, text);
    }
}

int main(int count, char **arguments)
{
    const kitc_port_t port = serial_open(count == 2 ? arguments[1] : NULL);
    const kitc_upload_t upload = {read_upload, NULL, NULL};
    panel_display_t display;
    kitc_event_t event;
    kitc_status_t status;

    panel_init(&display, &port);
    status = panel_update(&display, &upload);
    if (status == KITC_OK) {
        puts("The display is up to date");
        fflush(stdout);
    }
    while (status == KITC_OK && (status = panel_poll(&display, &event)) == KITC_OK) {
        react(&display, &event);
        serial_idle();
    }
    fprintf(stderr, "The display has failed: see status %d in kitc_types.h\n", (int)status);
    return 1;
}
