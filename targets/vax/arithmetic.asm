# Arithmetic that the VAX has no instruction for. Each routine is entered by jsb.

	.text
	.globl	udiv, urem, qmul, qdiv, qrem, uqdiv, uqrem, qtof, qtod, dtoq

# ---- Longs: r0 = r0 OP r1, unsigned; only r0 and r1 change ----
#
# ediv is signed, so it serves for divisors below 2^31; above that the quotient
# is 0 or 1. It overflows only for the divisor 1, and then gives the dividend
# and 0, which is right.

udiv:	pushl	%r1
	blss	1f
	clrl	%r1
	ediv	(%sp)+, %r0, %r0, %r1
	rsb
1:	cmpl	%r0, (%sp)+
	movl	$1, %r0
	sbwc	$0, %r0
	rsb

urem:	pushl	%r1
	blss	1f
	clrl	%r1
	ediv	(%sp)+, %r0, %r1, %r0
	rsb
1:	cmpl	%r0, (%sp)+
	blssu	2f
	subl2	%r1, %r0
2:	rsb

# ---- Quads: r0:r1 = r0:r1 OP r2:r3, low half first; only r0 to r3 change ----

	.macro	negate low, high
	mnegl	\high, \high
	mnegl	\low, \low
	sbwc	$0, \high
	.endm

# The product of the low halves, plus the cross products in the high half. emul
# takes a low half with its top bit set for 2^32 less than it is.
qmul:	mull2	%r2, %r1
	mull2	%r0, %r3
	addl2	%r1, %r3
	bbc	$31, %r0, 1f
	addl2	%r2, %r3
1:	bbc	$31, %r2, 2f
	addl2	%r0, %r3
2:	emul	%r0, %r2, $0, %r0
	addl2	%r3, %r1
	rsb

qdiv:	xorl3	%r1, %r3, -(%sp)	# the sign of the result
	bsbb	divide_magnitudes
	brb	apply_sign

qrem:	pushl	%r1
	bsbb	divide_magnitudes
	movq	%r2, %r0
apply_sign:				# which is popped
	tstl	(%sp)+
	bgeq	1f
	negate	%r0, %r1
1:	rsb

uqrem:	bsbb	divide
	movq	%r2, %r0
	rsb

divide_magnitudes:
	bbc	$31, %r1, 1f
	negate	%r0, %r1
1:	bbc	$31, %r3, divide
	negate	%r2, %r3

# Also leaves the remainder in r2:r3. GNU as cannot make a short branch to a
# global name, hence the second one.
uqdiv:
divide:	tstl	%r3
	bneq	wide_divisor
	bbs	$31, %r2, wide_divisor
	bbs	$31, %r1, wide_quotient
	ediv	%r2, %r0, %r0, %r3	# an overflow leaves r0 as it was
	bvs	wide_quotient
	clrl	%r1
	movl	%r3, %r2
	clrl	%r3
	rsb

# Divide the high half, then what is left. That is halved first, so that its
# quotient fits a signed long, and the last bit is found by hand.
wide_quotient:
	pushl	%r0
	movl	%r1, %r0
	clrl	%r1
	ediv	%r2, %r0, %r3, %r1
	movl	(%sp), %r0
	ashq	$-1, %r0, %r0
	ediv	%r2, %r0, %r0, %r1
	addl2	%r0, %r0
	addl2	%r1, %r1
	blbc	(%sp)+, 1f
	incl	%r1
1:	cmpl	%r1, %r2
	blssu	2f
	subl2	%r2, %r1
	incl	%r0
2:	movl	%r1, %r2
	movl	%r3, %r1
	clrl	%r3
	rsb

# The quotient is below 2^33, so floating division comes very near it. Less a
# half and truncated, that is the quotient or one too few.
wide_divisor:
	pushr	$0xf0
	movq	%r0, %r4		# dividend
	movq	%r2, %r6		# divisor
	movq	%r2, %r0
	bsbb	uqtod
	movq	%r0, -(%sp)
	movq	%r4, %r0
	bsbb	uqtod
	divd2	(%sp)+, %r0
	subd2	half, %r0
	bsbw	dtoq
	movq	%r0, -(%sp)
	movq	%r6, %r2
	bsbw	qmul
	subl2	%r0, %r4
	sbwc	%r1, %r5
	movq	(%sp)+, %r0
	movq	%r4, %r2
	subl2	%r6, %r4
	sbwc	%r7, %r5
	blssu	1f
	movq	%r4, %r2
	incl	%r0
	adwc	$0, %r1
1:	popr	$0xf0
	rsb

# ---- Between a quad and D_floating, both in r0:r1; only r0 to r3 change ----

uqtod:	bbs	$31, %r1, 1f
	brw	qtod
1:	bsbw	qtod
	addd2	two_to_64, %r0
	rsb

# To F_floating, in r0. A quad of more than 53 bits might be rounded twice, so
# first its low byte gives way to one bit that says whether it was zero.
qtof:	ashl	$-21, %r1, %r2
	incl	%r2
	cmpl	%r2, $1
	blequ	1f
	tstb	%r0
	beql	1f
	clrb	%r0
	bisw2	$0x100, %r0
1:	bsbw	qtod
	cvtdf	%r0, %r0
	rsb

# Both halves convert exactly, so only the final sum rounds.
qtod:	cvtld	%r0, %r2
	bgeq	1f
	addd2	two_to_32, %r2
1:	cvtld	%r1, %r0
	muld2	two_to_32, %r0
	addd2	%r2, %r0
	rsb

# Towards zero: the 56-bit fraction, shifted by the exponent.
dtoq:	extzv	$7, $8, %r0, %r2
	subl2	$128, %r2
	bleq	1f
	subl2	$56, %r2
	rotl	$16, %r0, %r3		# the words of a float lie high first
	pushl	%r3
	rotl	$16, %r1, %r0
	movl	%r3, %r1
	insv	$1, $23, $9, %r1	# the hidden bit, over sign and exponent
	ashq	%r2, %r0, %r0
	brw	apply_sign
1:	clrq	%r0
	rsb

half:		.word	0x4000, 0, 0, 0
two_to_32:	.word	0x5080, 0, 0, 0
two_to_64:	.word	0x6080, 0, 0, 0
