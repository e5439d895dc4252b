/* Always compiled by gcc. */
#include <stdint.h>
#include <stdio.h>

volatile long long numbers[14] = {11, 23, 37, 41, 53, 67, 71, 83, 97, 101, 113, 127, 131, 149};
volatile double fractions[14] = {1.5, 2.25, 3.75, 4.5, 5.125, 6.5, 7.25, 8.75, 9.5, 10.25, 11.5, 12.75, 13.125, 14.5};

/* gcc trusts the caller to have aligned the stack. */
int misalignment(int count, ...)
{
	_Alignas(16) char local[16];
	volatile uintptr_t address = (uintptr_t)local;
	return address % 16;
}

void left_calls(void), right_calls(void);

int main(void)
{
#ifdef __m68k__
	/* Otherwise gcc's doubles keep the 68881's extra bits. */
	__asm__("fmove.l #0x80, %fpcr");
#endif
	left_calls();
	right_calls();
}
