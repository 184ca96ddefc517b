/* The smallest firmware that uses ten commands and reads events. The driver in it is measured. */
#include "panel_driver.h"

/* It stands for the registers of a UART and a timer. */
#define REGISTER (*(volatile uint32_t *)0x40000000)

static bool board_write(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    while (length-- > 0) {
        REGISTER = *bytes++;
    }
    return true;
}

static int board_read(void *context)
{
    (void)context;
    return (int)REGISTER;
}

static uint32_t board_clock(void *context)
{
    (void)context;
    return REGISTER;
}

static const kitc_port_t board_port = {board_write, board_read, board_clock, NULL, KITC_SERIAL, 0};
static panel_display_t display;

int main(void)
{
    kitc_event_t event;

    panel_init(&display, &board_port);
    panel_terminal_off(&display);
    panel_clear_display(&display);
    panel_text_font(&display, 3);
    panel_draw_text_left(&display, 1, 2, "Hello");
    panel_draw_line(&display, 1, 2, 3, 4);
    panel_draw_picture(&display, 1, 2, 3);
    panel_define_key(&display, 1, 2, 30, 40, 5, 0, KITC_ALIGN_CENTRE, "Go");
    panel_brightness(&display, 50);
    for (;;) {
        if (panel_poll(&display, &event) == KITC_OK && event.type == KITC_EVENT_KEY) {
            panel_run_macro(&display, event.number);
            panel_set_bar(&display, 1, 50);
        }
    }
}
