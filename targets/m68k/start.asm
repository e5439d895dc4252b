| Start-up, putchar and exit for Linux, with no C library.

	.text
	.globl	run$start		| no program can have this name
	.weak	putchar, exit

	STANDARD_OUTPUT = 1
	SYS_EXIT = 1
	SYS_WRITE = 4
	DOUBLE_PRECISION = 0x80

| A result that was first rounded to the 68881's own 64 bits would be rounded twice on its way to a double.
run$start:
	fmove.l	#DOUBLE_PRECISION, %fpcr
	clr.l	-(%sp)			| argv
	clr.l	-(%sp)			| argc
	jsr	main
	move.l	%d0, 4(%sp)
exit:	move.l	4(%sp), %d1
	moveq	#SYS_EXIT, %d0
	trap	#0

| Unbuffered, so that what was printed before a trap is seen.
putchar:
	lea	7(%sp), %a0
	movem.l	%d2-%d3, -(%sp)
	moveq	#STANDARD_OUTPUT, %d1
	move.l	%a0, %d2
	moveq	#1, %d3
	moveq	#SYS_WRITE, %d0
	trap	#0
	moveq	#0, %d0
	move.b	(%a0), %d0
	movem.l	(%sp)+, %d2-%d3
	rts

| The linker would silently put its own meaning on these names. Defined here, a program's own is refused.
	.bss
	.globl	_end, _edata, __bss_start
_end: _edata: __bss_start:

	.section .note.GNU-stack, "", @progbits
