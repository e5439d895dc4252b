# Run-time support: start-up, exit and putchar. These are for RISC-V Linux, with
# arguments on the stack as the description's convention says.

	.text
	.globl	_start
	.weak	exit, putchar		# a program may define its own

	STANDARD_OUTPUT = 1
	SYS_WRITE = 64
	SYS_EXIT = 93

# Calls main(0, 0), and exits with its result.
_start:	addi	sp, sp, -16
	sw	zero, 0(sp)
	sw	zero, 4(sp)
	call	main
	sw	a0, 0(sp)
exit:	lw	a0, 0(sp)
	li	a7, SYS_EXIT
	ecall

# Prints the low byte of its argument, and returns that byte.
putchar:
	li	a0, STANDARD_OUTPUT
	mv	a1, sp
	li	a2, 1
	li	a7, SYS_WRITE
	ecall
	lbu	a0, 0(sp)
	ret
