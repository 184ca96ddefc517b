/* Written by kitc export from panel.DF. Do not edit. */
#ifndef PANEL_KITC_CONSTANTS_H
#define PANEL_KITC_CONSTANTS_H

/* The project */
#define PANEL_PROJECT_DISPLAY "eDIPTFT43-A"
#define PANEL_PROJECT_TITLE "Panel"
#define PANEL_PROJECT_CRC 0x8C5AU

/* Its macros */
#define PANEL_MACRO_1 1
#define PANEL_MACRO_2 2
#define PANEL_TOUCH_MACRO_7 7

#endif
