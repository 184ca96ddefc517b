/* A host that calls the C driver as the test says. ../host.rs describes the messages. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel_driver.h"

#define NUMBER_COUNT 16

typedef struct {
    int tag;
    uint32_t number, length;
    uint8_t *bytes;
} message_t;

static kitc_port_t port;
static panel_display_t display;
static message_t call, received;
static uint32_t read_up_to, told_time;
/* It wraps round after a second. */
static uint32_t now = UINT32_MAX - 1000000;

/* The bytes get a block of their exact size, so that the sanitizer sees any access beyond it. */
static void receive(message_t *message)
{
    message->tag = getchar();
    if (message->tag == EOF) {
        exit(0);
    }
    free(message->bytes);
    if (fread(&message->number, 4, 1, stdin) != 1 || fread(&message->length, 4, 1, stdin) != 1) {
        abort();
    }
    message->bytes = malloc(message->length);
    if (fread(message->bytes, 1, message->length, stdin) != message->length) {
        abort();
    }
}

static void tell(int tag, const void *bytes, size_t length)
{
    uint32_t head[2];

    head[0] = now - told_time;
    head[1] = (uint32_t)length;
    told_time = now;
    putchar(tag);
    fwrite(head, 4, 2, stdout);
    fwrite(bytes, 1, length, stdout);
    fflush(stdout);
}

static bool exchange(int tag, const uint8_t *bytes, size_t length)
{
    tell(tag, bytes, length);
    receive(&received);
    read_up_to = 0;
    return received.tag == 'B';
}

static bool write_bytes(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    return exchange('W', bytes, length);
}

static int read_byte(void *context)
{
    (void)context;
    if (read_up_to == received.length && (port.bus != KITC_SERIAL || !PANEL_KITC_HAS_PROTOCOL)) {
        exchange('R', (const uint8_t *)"", 0);
    }
    return read_up_to < received.length ? received.bytes[read_up_to++] : -1;
}

static uint32_t microseconds(void *context)
{
    (void)context;
    return now += port.bus == KITC_SERIAL ? 500 : 1;
}

static void start(void)
{
    port.write = write_bytes;
    port.read = read_byte;
    port.microseconds = microseconds;
    port.bus = (kitc_bus_t)call.bytes[0];
    port.clock_hz = call.number;
    read_up_to = received.length;
    memset(&display, 0xA5, sizeof display);
    panel_init(&display, &port);
}

static kitc_status_t command(uint32_t index, const uint32_t *n, const void *tail, size_t length)
{
    (void)length;
    switch (index) {
#include "calls.inc"
    default: abort();
    }
}

/* As Rust prints its events. */
static void describe(const kitc_event_t *event, char *text)
{
    static const char *const contacts[] = {"Up", "Down", "Drag"};
    const char *format = NULL, *end = NULL;
    size_t at;

    switch (event->type) {
    case KITC_EVENT_NONE: format = "None"; break;
    case KITC_EVENT_KEY: format = "Key(%d)"; break;
    case KITC_EVENT_MENU: format = "Menu(%d)"; break;
    case KITC_EVENT_MENU_REQUEST: format = "MenuRequest"; break;
    case KITC_EVENT_BAR: format = "Bar { number: %d, value: %d }"; break;
    case KITC_EVENT_INSTRUMENT: format = "Instrument { number: %d, value: %d }"; break;
    case KITC_EVENT_MATRIX_KEY: format = "MatrixKey(%d)"; break;
    case KITC_EVENT_RADIO_GROUP: format = "RadioGroup { group: %d, code: %d }"; break;
    case KITC_EVENT_INPUT: format = "Input { port: %d, value: %d }"; break;
    case KITC_EVENT_VOLTAGE: format = "Voltage { channel: %d, millivolts: %d }"; break;
    case KITC_EVENT_HELD_KEY: format = "HeldKey(%d)"; break;
    case KITC_EVENT_BYTES: format = "Bytes([", end = "])"; break;
    case KITC_EVENT_VERSION: format = "Version([", end = "])"; break;
    case KITC_EVENT_PROJECT_NAME: format = "ProjectName([", end = "])"; break;
    case KITC_EVENT_INFO: format = "Info([", end = "])"; break;
    case KITC_EVENT_ANALOG_VALUE: format = "AnalogValue { channel: %d, text: [", end = "] }"; break;
    case KITC_EVENT_SWITCH:
        format = event->value ? "Switch { code: %d, on: true }" : "Switch { code: %d, on: false }";
        break;
    case KITC_EVENT_PORT:
        sprintf(text, "Port(%d)", event->value);
        return;
    case KITC_EVENT_TOUCH_AREA:
        sprintf(text, "TouchArea { contact: %s, x: %d, y: %d }", contacts[event->value], event->x,
                event->y);
        return;
    }
    /* cppcheck-suppress wrongPrintfScanfArgNum ; Values that a format does not use are ignored. */
    text += sprintf(text, format, event->number, event->value);
    if (end != NULL) {
        for (at = 0; at < event->length; at++) {
            text += sprintf(text, at == 0 ? "%d" : ", %d", event->data[at]);
        }
        strcpy(text, end);
    }
}

#if PANEL_KITC_HAS_PROTOCOL
static bool read_file(void *context, uint32_t offset, uint8_t *bytes, size_t length)
{
    (void)context;
    if (call.number-- == 0 || offset + length > call.length) {
        return false;
    }
    memcpy(bytes, call.bytes + offset, length);
    return true;
}

static void progress(void *context, uint32_t done, uint32_t total)
{
    uint32_t numbers[2];

    (void)context;
    numbers[0] = done;
    numbers[1] = total;
    tell('G', numbers, sizeof numbers);
}
#endif

static kitc_status_t serve(char *text)
{
    const size_t numbers = 4 * NUMBER_COUNT;
    kitc_status_t status;
    kitc_event_t event;

    switch (call.tag) {
    case 'N': start(); return KITC_OK;
    case 'F': return panel_flush(&display);
    case 'R': return panel_raw_commands(&display, call.bytes, call.length);
    case 'C':
        return command(call.number, (const void *)call.bytes, call.bytes + numbers,
                       call.length - numbers);
    case 'P':
        status = panel_poll(&display, &event);
        describe(&event, text);
        return status;
#if PANEL_KITC_HAS_PROTOCOL
    case 'S': return panel_select(&display, (uint8_t)call.number);
    case 'D': return panel_deselect(&display, (uint8_t)call.number);
    case 'U': {
        const kitc_upload_t upload = {read_file, progress, NULL};

        return panel_update(&display, &upload);
    }
    case 'I': {
        bool is_current;

        status = panel_is_current(&display, &is_current);
        strcpy(text, is_current ? "true" : "false");
        return status;
    }
#endif
    default: abort();
    }
}

int main(void)
{
    static const char *const failures[] = {
        NULL,           "NoAnswer",  "Busy",        "Port",       "BadArgument",
        "WrongDisplay", "WrongFile", "NotVerified", "Unsupported"};

    told_time = now;
    for (;;) {
        char text[2000] = "Ok";
        const char *result;

        receive(&call);
        result = failures[serve(text)];
        result = result != NULL ? result : text;
        tell('=', result, strlen(result));
    }
}
