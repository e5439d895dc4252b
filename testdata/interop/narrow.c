/* Compiled by gcc, and linked with narrow.ir. */
#include <stdio.h>

#define ELEVEN signed char a, short b, int c, long long d, signed char e, short f, int g, long long h, signed char i, short j, int k

signed char ir_byte(long long);
short ir_word(long long);
long long ir_sum(ELEVEN);
void ir_calls(long long);

short c_counts[2] = {10, 20};

long long c_sum(ELEVEN) { return d + h + a + b + c + e + f + g + i + j + k; }
signed char c_byte(long long n) { return n; }
float c_scale(float x, double y) { return x * y; }

int main(void)
{
	printf("%lld %lld\n", (long long)ir_byte(0x117f), (long long)ir_word(0x117fff));
	printf("%lld\n", ir_sum(-1, -20, -300, 1LL << 32, -4, -50, -600, 7, -8, -90, -1000));
	ir_calls(0x12345678fffffff0); /* -16 in every narrower type */
	printf("%d %d\n", c_counts[0], c_counts[1]);
}
