/* In Csmith's style. With a 16-bit int every line prints 1, and with a wider one 0. */
#define NO_LONGLONG
#include "csmith.h"

struct S0 {
   unsigned f0 : 16;
};

static struct S0 g_1 = {0xFFFF};
static uint16_t g_2 = 65535U;
static int8_t g_3 = (-1);
static int32_t g_4 = (-1);

int main(void)
{
    put_hex((g_2 == g_3));
    put_hex((g_1.f0 == (-1)));
    put_hex((0x8000 < g_3));
    put_hex(((~g_2) == 0));
    put_hex(((g_2 | g_3) != g_4));
    put_hex((g_4 < 1U));
    return 0;
}
