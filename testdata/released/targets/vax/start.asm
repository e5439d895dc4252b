# Start-up, traps, putchar and exit for a bare VAX-11/780.
#
# A run ends at a halt whose label says why: exited, with the status in r0, or
# trap_CAUSE, with the interrupted program counter in r1.

	KERNEL_SP = 0			# processor registers
	INTERRUPT_SP = 4
	VECTOR_BASE = 17
	CONSOLE = 35

	.text
	.globl	putchar, exit

# The low bit of a vector selects the interrupt stack, which is sound even when
# the program's stack is not.
	.macro	vector offset, handler
	.org	\offset
	.long	\handler + 1
	.endm

vectors:
	vector	0x04, machine_check
	vector	0x10, trap_illegal_instruction
	vector	0x14, trap_illegal_instruction
	vector	0x18, trap_reserved_operand
	vector	0x1c, trap_reserved_addressing_mode
	vector	0x2c, trap_breakpoint
	vector	0x34, trap_arithmetic
	vector	0x60, write_timeout

	.org	0x200			# the interrupt stack lies just below
start:	movl	$stack_top, %sp
	mtpr	$start, $INTERRUPT_SP
	mtpr	$vectors, $VECTOR_BASE
	clrq	-(%sp)			# argc and argv
	calls	$2, _main
exited:	halt

# void exit(int status)
exit:	.word	0
	movl	4(%ap), %r0
	brb	exited

# int putchar(int c). The simulated console is always ready.
putchar:
	.word	0
	movzbl	4(%ap), %r0
	mtpr	%r0, $CONSOLE
	ret

	.balign	4
machine_check:
	addl2	(%sp)+, %sp		# drop the counted parameters
	.balign	4, 1			# 1 is nop
write_timeout:
	mfpr	$KERNEL_SP, %r1
	cmpl	%r1, $64		# a call may fault before it moves sp
	blss	trap_stack_overflow
	brb	trap_bus_error

	.macro	stop label, pc=(%sp)
	.balign	4
\label:	movl	\pc, %r1
	halt
	.endm

	stop	trap_stack_overflow
	stop	trap_bus_error
	stop	trap_illegal_instruction
	stop	trap_reserved_operand
	stop	trap_reserved_addressing_mode
	stop	trap_breakpoint
	stop	trap_arithmetic, 4(%sp)
