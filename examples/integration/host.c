/* Stands for a product's firmware: it takes every number from the display's project. */
#include <stdio.h>

#include "panel.h"
#include "panel_upload.h"

int main(void)
{
    printf("%s for the %s: %lu bytes to upload\n",
           PANEL_PROJECT_TITLE, PANEL_PROJECT_DISPLAY, (unsigned long)sizeof PANEL_UPLOAD_FILE);
    printf("on key %d, send ESC M N %d\n", PANEL_KEY_START, PANEL_MACRO_SCREEN_RUNNING);
    return 0;
}
