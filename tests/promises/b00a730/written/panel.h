/* Written by kitc export from panel.kmc. Do not edit. */
#ifndef PANEL_KITC_CONSTANTS_H
#define PANEL_KITC_CONSTANTS_H

/* The project */
#define PANEL_PROJECT_DISPLAY "eDIPTFT43-A"
#define PANEL_PROJECT_TITLE "Panel"
#define PANEL_PROJECT_CRC 0x8C5AU

/* Its constants */
#define PANEL_HOME 1
#define PANEL_HEAT 7
#define PANEL_GROESSE (-40)
#define PANEL_TEXT_GREETING "Hi \\ \?"

/* Its macros */
#define PANEL_MACRO_HOME 1
#define PANEL_MACRO_2 2
#define PANEL_TOUCH_MACRO_HEAT 7

#endif
