/* Runs on a simulated AVR, where `int` has 16 bits. It prints what the driver sends and reads. */
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>

#include "panel_driver.h"

/* The answers to a packet of commands, to the request I, and to the request S: a voltage. */
static const uint8_t answers[] = {
    0x06,
    0x06, 0x12, 2, 6, 255, 0x19,
    0x06, 0x11, 6, 0x1B, 'D', 3, 1, 0xDC, 0xFE, 0x54};
static const uint8_t answer_ends[] = {1, 7, 17};
static uint8_t packets, read_up_to;

static void print(const char *format, unsigned number)
{
    char text[16];
    const char *at;

    sprintf(text, format, number);
    for (at = text; *at != '\0'; at++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*at;
    }
}

static bool write_bytes(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    while (packets == 0 && length-- > 0) {
        print("%02X", *bytes++);
    }
    packets++;
    return true;
}

static int read_byte(void *context)
{
    (void)context;
    return packets > 0 && read_up_to < answer_ends[packets - 1] ? answers[read_up_to++] : -1;
}

static uint32_t microseconds(void *context)
{
    static uint32_t now;

    (void)context;
    return now += 1000;
}

int main(void)
{
    static const kitc_port_t port = {write_bytes, read_byte, microseconds, NULL, KITC_SERIAL, 0};
    static panel_display_t display;
    kitc_event_t event;

    UCSR0B = 1 << TXEN0;
    panel_init(&display, &port);
    /* The last character is U+100FC, whose lower 16 bits are those of the first. */
    panel_draw_text_left(&display, 0xFEDC, 0x8001, "\xC3\xBC\xE2\x82\xAC\xF0\x90\x83\xBC");
    print(" status %u", panel_poll(&display, &event));
    print(" event %c", event.type);
    print(" %X\n", event.value);
    /* The simulator ends when the processor sleeps for good. */
    sleep_mode();
    return 0;
}
