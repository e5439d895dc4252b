# Start-up, traps, putchar and exit for a bare PDP-11.
#
# A run ends at a halt whose label says why: exited, with the status in r0, or
# trap_CAUSE, with the interrupted program counter in r1.
#
# The description defines MODEL, and NO_FP11 if there is none.

	.ifndef	MODEL
	MODEL = 70
	.endif

	CONSOLE = 0177566
	CPU_ERROR = 0177766
	STACK_LIMIT = 0177774

	.text
	.globl	putchar, exit

	.macro	vector address, handler
	.org	\address
	.word	\handler, 0340
	.endm

trap_jump_to_null:
	mov	(sp), r1
	halt
	vector	004, cpu_error
	vector	010, trap_illegal_instruction
	vector	014, trap_breakpoint
	vector	020, trap_system_call
	vector	030, trap_system_call
	vector	034, trap_system_call
	vector	0244, trap_arithmetic

	.org	0400
start:	mov	$stack_top, sp
	.if	MODEL == 45 || MODEL == 60 || MODEL == 70
	mov	$stack_limit, *$STACK_LIMIT
	.endif
	.ifndef	NO_FP11
	setd
	seti
	.endif
	clr	-(sp)			/* argv */
	clr	-(sp)			/* argc */
	jsr	pc, _main
exited:	halt

# void exit(int status)
exit:	mov	2(sp), r0
	br	exited

# int putchar(int c). The simulated console is always ready.
putchar:
	clr	r0
	bisb	2(sp), r0
	movb	r0, *$CONSOLE
	rts	pc

	.macro	stop label
\label:	mov	(sp), r1
	halt
	.endm

# Several faults share vector 4. The 11/70's CPU error register tells them apart;
# other models have another, or none.
cpu_error:
	.if	MODEL == 70
	bit	$014, *$CPU_ERROR
	bne	trap_stack_overflow
	bit	$0100, *$CPU_ERROR
	bne	trap_odd_address
	bit	$060, *$CPU_ERROR
	bne	trap_bus_error
	br	trap_illegal_instruction
	stop	trap_odd_address
	stop	trap_bus_error
	.else
	cmp	sp, $stack_limit+256
	blo	trap_stack_overflow
	stop	trap_odd_address_or_bus_error
	.endif

	stop	trap_stack_overflow
	stop	trap_illegal_instruction
	stop	trap_breakpoint
	stop	trap_system_call
	stop	trap_arithmetic
