/* The driver's port on Linux and macOS. A microcontroller has its UART and a timer here. */
#ifndef SERIAL_H
#define SERIAL_H

#include "kitc_types.h"

/* Opens the port at 115,200 baud, or ends the program with a message. */
kitc_port_t serial_open(const char *path);

/* Leaves the processor to other programs between two polls. */
void serial_idle(void);

#endif
