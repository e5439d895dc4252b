/* The PDP-11 sees 56 KB of memory below its devices. The program lies from
   address 0, vectors first; the stack grows down towards it from the top. */
stack_top = 0160000;

SECTIONS {
	.text 0 : { *(.text) }
	.data : { *(.data) }
	.bss : { *(.bss) *(COMMON) }
	/* The processor traps a push less than 256 bytes above its stack limit. */
	stack_limit = ALIGN(256);
}
ASSERT(stack_limit + 512 <= stack_top, "the program does not fit in 56 KB with room for a stack")

/* A program may define these itself. */
PROVIDE(_putchar = putchar);
PROVIDE(_exit = exit);
