// The panel on an Arduino's second serial port. `make -C make sketch` puts the driver beside this
// file, and `make -C make flash` gives the display its project.
//
// It compiles against the stand-in ../Arduino.h, and has not run on a board.
#include "panel_driver.h"

static bool write_bytes(void *, const uint8_t *bytes, size_t length)
{
    bool is_written = Serial1.write(bytes, length) == length;
    Serial1.flush();
    return is_written;
}

static int read_byte(void *)
{
    return Serial1.read();
}

static uint32_t microseconds(void *)
{
    return static_cast<uint32_t>(micros());
}

static const kitc_port_t port = {write_bytes, read_byte, microseconds, nullptr, KITC_SERIAL, 0};
static panel_display_t display;

void setup()
{
    pinMode(LED_BUILTIN, OUTPUT);
    Serial1.begin(115200);
    panel_init(&display, &port);
}

void loop()
{
    kitc_event_t event;

    if (panel_poll(&display, &event) != KITC_OK || event.type != KITC_EVENT_KEY) {
        return;
    }
    if (event.number == PANEL_KEY_START) {
        digitalWrite(LED_BUILTIN, HIGH);
        panel_run_macro(&display, PANEL_MACRO_SCREEN_RUNNING);
    } else if (event.number == PANEL_KEY_STOP) {
        digitalWrite(LED_BUILTIN, LOW);
        panel_run_macro(&display, PANEL_MACRO_SCREEN_IDLE);
    }
}
