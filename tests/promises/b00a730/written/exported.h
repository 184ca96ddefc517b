/* Macro 2 */

#define MACRO_2_LEN 3

unsigned char MACRO_2[MACRO_2_LEN] =
{
   27, 68, 76
};

