/* The display's driver: the one header that firmware includes. Compile every .c file beside it.
 *
 *     static panel_display_t display;
 *     kitc_event_t event;
 *
 *     panel_init(&display, &port);
 *     panel_draw_text_left(&display, 10, 20, "Hello");
 *     while (panel_poll(&display, &event) == KITC_OK && event.type != KITC_EVENT_NONE) {
 *         ...
 *     }
 */
#ifndef PANEL_KITC_DRIVER_H
#define PANEL_KITC_DRIVER_H

#include "kitc_types.h"      /* the port, results and events */
#include "panel_commands.h"  /* a function for each command */
#include "panel_constants.h" /* the project's constants and macros */
#include "panel_display.h"   /* starting, polling and updating */
#include "panel_names.h"     /* the library's fonts, pictures and colours */

#endif
