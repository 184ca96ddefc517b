#define _DEFAULT_SOURCE
#include "serial.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static bool write_bytes(void *context, const uint8_t *bytes, size_t length)
{
    int file = *(int *)context;

    return write(file, bytes, length) == (ssize_t)length && tcdrain(file) == 0;
}

static int read_byte(void *context)
{
    uint8_t byte;

    return read(*(int *)context, &byte, 1) == 1 ? byte : -1;
}

static uint32_t microseconds(void *context)
{
    struct timespec now;

    (void)context;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000000 + (uint32_t)(now.tv_nsec / 1000);
}

kitc_port_t serial_open(const char *path)
{
    static int file;
    const kitc_port_t port = {write_bytes, read_byte, microseconds, &file, KITC_SERIAL, 0};
    struct termios settings;

    if (path == NULL) {
        fputs("Usage: host PORT\n", stderr);
        exit(2);
    }
    file = open(path, O_RDWR | O_NOCTTY);
    if (file >= 0 && tcgetattr(file, &settings) == 0) {
        cfmakeraw(&settings);
        cfsetspeed(&settings, B115200);
        settings.c_cflag |= CLOCAL | CREAD;
        /* A read never waits. */
        settings.c_cc[VMIN] = settings.c_cc[VTIME] = 0;
        if (tcsetattr(file, TCSANOW, &settings) == 0) {
            return port;
        }
    }
    perror(path);
    exit(1);
}

void serial_idle(void)
{
    usleep(10000);
}
