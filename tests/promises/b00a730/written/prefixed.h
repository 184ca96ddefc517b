/* Written by kitc export from panel.kmc. Do not edit. */
#ifndef MY_KITC_CONSTANTS_H
#define MY_KITC_CONSTANTS_H

/* The project */
#define MY_PROJECT_DISPLAY "eDIPTFT43-A"
#define MY_PROJECT_TITLE "Panel"
#define MY_PROJECT_CRC 0x8C5AU

/* Its constants */
#define MY_HOME 1
#define MY_HEAT 7
#define MY_GROESSE (-40)
#define MY_TEXT_GREETING "Hi \\ \?"

/* Its macros */
#define MY_MACRO_HOME 1
#define MY_MACRO_2 2
#define MY_TOUCH_MACRO_HEAT 7

#endif
