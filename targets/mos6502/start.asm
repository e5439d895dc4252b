; Start-up code for sim65, and the zero page that compiled code uses.

	.include "head.inc"

	.zeropage
.repeat 40, i
.ident(.sprintf("z%d", i)): .res 1
.endrepeat
sp:	.res 2		; the stack of frames
far:	.res 2		; some pages above it
spilled: .res 2		; the end of what has been moved out of the machine's stack
work:	.res 8		; for helpers

	.segment "HEADER"
	.byte "sim65", 2, 0, work	; the version, the processor, and where system calls find their arguments
	.addr start, start

	.segment "STARTUP"
start:	cld
	ldx #$ff
	txs
	stx sp+1
	lda #$f0
	sta sp

	skipped = <~__BSS_SIZE__	; so that the clearing ends with a page of Y, and leaves spilled past the variables
	lda #<(__BSS_RUN__ - skipped)
	sta spilled
	lda #>(__BSS_RUN__ - skipped)
	sta spilled+1
	ldx #>__BSS_SIZE__ + 1
	ldy #skipped
	lda #0
:	sta (spilled),y
	iny
	bne :-
	inc spilled+1
	dex
	bne :-

	ldx #5			; main(0, 0)
:	sta z0,x
	dex
	bpl :-
	jsr _main
	lda z0
	jmp $fff9
