/* The types that are the same for every display, so that two drivers can share them. */
#ifndef KITC_TYPES_H
#define KITC_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    KITC_OK,
    /* No clear answer came. The commands under way have run once or not at all. */
    KITC_NO_ANSWER,
    /* The display had no room for 10 s. The commands under way were dropped. */
    KITC_BUSY,
    /* The port's `write` returned false. */
    KITC_PORT_FAILED,
    /* A text, a list or a picture is not what the command takes. It was not sent. */
    KITC_BAD_ARGUMENT,
    /* It is another model, has too little memory, or is not the only one that listens. */
    KITC_WRONG_DISPLAY,
    /* The upload file cannot be read, or is not the one that this driver was made for. */
    KITC_WRONG_FILE,
    /* The project was sent, but the display does not hold it. It may be write protected. */
    KITC_NOT_VERIFIED,
    /* The display reports no CRC of the whole image, or the project's image is provisional. */
    KITC_UNSUPPORTED
} kitc_status_t;

typedef enum { KITC_SERIAL, KITC_SPI, KITC_I2C } kitc_bus_t;

/* How the driver reaches the display. Each function gets `context`. */
typedef struct {
    /* Sends the bytes, and returns when the last has left. False if the port has failed. A display
     * that does not acknowledge on I2C is no such failure, since it may be restarting. */
    bool (*write)(void *context, const uint8_t *bytes, size_t length);
    /* The next byte received, or -1 if there is none; it never waits. On SPI it clocks out 0xFF
     * to read a byte. On I2C it reads one, and gives -1 if the display does not acknowledge. */
    int (*read)(void *context);
    /* A clock that counts up and wraps round at 2^32. Coarse steps only make pauses longer. */
    uint32_t (*microseconds)(void *context);
    void *context;
    kitc_bus_t bus;
    /* The rate of SPI or I2C, which decides the pauses between bytes. */
    uint32_t clock_hz;
} kitc_port_t;

/* Most types are the letter of their response. Later releases may add types. */
typedef enum {
    KITC_EVENT_NONE = 0,
    KITC_EVENT_BYTES = 1,          /* data: from #SB, or a part of a hardcopy */
    KITC_EVENT_KEY = 'A',          /* number: the down or up code of a key or a switch */
    KITC_EVENT_MENU = 'N',         /* number: the item's code */
    KITC_EVENT_MENU_REQUEST = 'T', /* a touch menu waits for the host to open it */
    KITC_EVENT_BAR = 'B',          /* number, value */
    KITC_EVENT_INSTRUMENT = 'F',   /* number, value */
    KITC_EVENT_TOUCH_AREA = 'H',   /* x, y, value: a kitc_contact_t */
    KITC_EVENT_PORT = 'P',         /* value: the new levels of the inputs */
    KITC_EVENT_MATRIX_KEY = 'M',   /* number */

    /* The answers to the functions that request something. */
    KITC_EVENT_SWITCH = 'X',       /* number: its code, value: 0 off, 1 on */
    KITC_EVENT_RADIO_GROUP = 'G',  /* number, value: the code of the switch that is on */
    KITC_EVENT_INPUT = 'Y',        /* number: the port, value */
    KITC_EVENT_VOLTAGE = 'D',      /* number: the channel, value: millivolts */
    KITC_EVENT_ANALOG_VALUE = 'W', /* number: the channel, data: its user value as text */
    KITC_EVENT_VERSION = 'V',      /* data */
    KITC_EVENT_PROJECT_NAME = 'J', /* data */
    KITC_EVENT_INFO = 'I',         /* data */
    KITC_EVENT_HELD_KEY = 2        /* number: the code of the KIT129's key that is held, or 0 */
} kitc_event_type_t;

typedef enum { KITC_CONTACT_UP, KITC_CONTACT_DOWN, KITC_CONTACT_DRAG } kitc_contact_t;

typedef struct {
    kitc_event_type_t type;
    uint8_t number;
    uint16_t value;
    uint16_t x, y;
    /* It is not closed by a NUL, and lasts until the next poll or update. */
    const uint8_t *data;
    size_t length;
} kitc_event_t;

/* Where a key's label stands. */
typedef enum {
    KITC_ALIGN_LEFT = 'L',
    KITC_ALIGN_CENTRE = 'C',
    KITC_ALIGN_RIGHT = 'R'
} kitc_align_t;

/* Where a key's menu opens. */
typedef enum {
    KITC_DIRECTION_RIGHT = 'R',
    KITC_DIRECTION_LEFT = 'L',
    KITC_DIRECTION_UP = 'O',
    KITC_DIRECTION_DOWN = 'U'
} kitc_direction_t;

/* The project's upload file, wherever it lies. Each function gets `context`. */
typedef struct {
    /* Copies `length` bytes from `offset` in the file. False if that fails. */
    bool (*read)(void *context, uint32_t offset, uint8_t *bytes, size_t length);
    /* It is told how many bytes of the file have been sent. It may be NULL. */
    void (*progress)(void *context, uint32_t done, uint32_t total);
    void *context;
} kitc_upload_t;

#endif
