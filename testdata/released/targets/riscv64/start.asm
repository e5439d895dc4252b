# Start-up, putchar and exit for Linux, with no C library.

	.text
	.globl	run$start		# no program can have this name
	.weak	putchar, exit

	STANDARD_OUTPUT = 1
	SYS_WRITE = 64
	SYS_EXIT = 93

run$start:
	li	a0, 0			# argc
	li	a1, 0			# argv
	call	main
exit:	li	a7, SYS_EXIT
	ecall

# Unbuffered, so that what was printed before a trap is seen.
putchar:
	addi	sp, sp, -16
	sb	a0, 0(sp)
	li	a0, STANDARD_OUTPUT
	mv	a1, sp
	li	a2, 1
	li	a7, SYS_WRITE
	ecall
	lbu	a0, 0(sp)
	addi	sp, sp, 16
	ret

# The linker would silently put its own meaning on these names. Defined here, a program's own is refused.
	.bss
	.globl	_end, _edata, __bss_start
_end: _edata: __bss_start:
