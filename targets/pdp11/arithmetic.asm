# Arithmetic that the EIS has no instruction for. Each routine is entered by
# jsr pc and changes no register but r0 and r1.

	.text
	.globl	udiv, urem, lshr, lmul

# ---- Words: r0 = r0 OP r1, unsigned ----
#
# div is signed, so it serves for divisors from 2 to 32767. Above that the
# quotient is 0 or 1.

udiv:	cmp	r1, $1
	ble	1f
	mov	r1, -(sp)
	mov	r0, r1
	clr	r0
	div	(sp)+, r0
	rts	pc
1:	beq	2f
	cmp	r0, r1
	mov	$1, r0
	sbc	r0
2:	rts	pc

urem:	cmp	r1, $1
	ble	1f
	mov	r1, -(sp)
	mov	r0, r1
	clr	r0
	div	(sp)+, r0
	mov	r1, r0
	rts	pc
1:	beq	3f
	cmp	r0, r1
	blo	2f
	sub	r1, r0
2:	rts	pc
3:	clr	r0
	rts	pc

# ---- Longs: r0:r1 = r0:r1 OP a pushed operand, which the routine pops ----

	.macro	return			/* and pop a long */
	mov	(sp)+, 2(sp)
	tst	(sp)+
	rts	pc
	.endm

# Logical right shift by the low byte of a word, 0 to 31. One step by hand
# clears the sign; ashc does the rest.
lshr:	negb	2(sp)
	beq	1f
	clc
	ror	r0
	ror	r1
	inc	2(sp)
	ashc	2(sp), r0
1:	mov	(sp)+, (sp)
	rts	pc

# ah:al * bh:bl is al*bl plus ah*bl + al*bh in the high word. mul takes a low
# word with its top bit set for 65536 less than it is, which one more in its
# high word makes good.
lmul:	mov	r1, -(sp)		/* al at 0(sp), bh at 4(sp), bl at 6(sp) */
	bpl	1f
	inc	r0
1:	mul	4(sp), r1
	mov	r1, 4(sp)		/* from here on, the sum of cross products */
	mul	6(sp), r0
	mov	6(sp), r0
	bpl	2f
	add	(sp), r1
2:	add	r1, 4(sp)
	mul	(sp)+, r0
	add	2(sp), r0
	return

# Division takes one div when the dividend is an unsigned word and the divisor
# is from 2 to 32767. Otherwise it goes through the FP11, whose 56 bits hold
# every long exactly and never round a quotient of two longs up to an integer.

	.ifndef	NO_FP11
	.globl	ldiv, lrem, uldiv, ulrem

	DOUBLE_AND_LONG = 0300		/* FP11 modes */

	.macro	try_words result	/* r0 for the quotient, r1 for the remainder */
	tst	r0
	bne	1f
	tst	2(sp)
	bne	1f
	cmp	4(sp), $1
	ble	1f
	div	4(sp), r0
	.ifc	\result, r0
	mov	r0, r1
	.endif
	clr	r0
	return
1:
	.endm

	.macro	enter			/* fr0 = dividend, fr1 = divisor, signed */
	stfps	-(sp)
	ldfps	$DOUBLE_AND_LONG
	stf	fr0, -(sp)
	stf	fr1, -(sp)
	mov	r1, -(sp)
	mov	r0, -(sp)
	ldclf	(sp)+, fr0
	ldclf	20(sp), fr1
	.endm

	.macro	enter_unsigned
	enter
	tst	r0
	bpl	1f
	addf	two_to_32, fr0
1:	tst	20(sp)
	bpl	1f
	addf	two_to_32, fr1
1:
	.endm

	.macro	remainder		/* fr0 = fr0 - trunc(fr0 / fr1) * fr1 */
	stf	fr0, -(sp)
	stf	fr1, -(sp)
	divf	fr1, fr0
	modf	one, fr0		/* the whole part goes to fr1 */
	mulf	(sp)+, fr1
	ldf	(sp)+, fr0
	subf	fr1, fr0
	.endm

	.macro	leave			/* with fr0, truncated, as the result */
	stcfl	fr0, -(sp)
	bcc	1f
	subf	two_to_32, fr0		/* 2^31 or more: the same bits, as a signed long */
	stcfl	fr0, (sp)
1:	mov	(sp)+, r0
	mov	(sp)+, r1
	ldf	(sp)+, fr1
	ldf	(sp)+, fr0
	ldfps	(sp)+
	return
	.endm

ldiv:	try_words r0
	enter
	divf	fr1, fr0
	leave

lrem:	try_words r1
	enter
	remainder
	leave

uldiv:	try_words r0
	enter_unsigned
	divf	fr1, fr0
	leave

ulrem:	try_words r1
	enter_unsigned
	remainder
	leave

one:		.word	040200, 0, 0, 0
two_to_32:	.word	050200, 0, 0, 0
	.endif
