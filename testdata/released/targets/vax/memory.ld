/* The simulated VAX has 32 MB. The stack has the first 8 MB, below the program,
   so that it overflows into a trap and never into data. */
stack_top = 0x800000;

/* Nothing enforces these flags; with the true ones, 7, the linker warns. */
PHDRS { memory PT_LOAD FLAGS(6); }
SECTIONS {
	.text stack_top : { *(.text) *(.rodata*) } :memory
	.data : { *(.data) }
	.bss : { *(.bss) *(COMMON) }
	program_end = .;
}
ASSERT(program_end <= 32M, "the program does not fit in 24 MB")

/* A program may define these itself. */
PROVIDE(_putchar = putchar);
PROVIDE(_exit = exit);
