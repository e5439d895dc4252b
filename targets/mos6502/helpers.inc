; Run-time support. It follows a module's code, so that only what the module refers to is assembled.
; A helper may change A, X, Y and work, and no other register but its result.

	.segment "HELPERS"

; ---------------------------------------------------------------- sim65's system calls

.if .referenced(_putchar) && (!.defined(_putchar))
_putchar:
	lda #<@arguments
	sta work
	lda #>@arguments
	sta work+1
	lda #1
	ldx #0
	jsr $fff7		; write
	stx z1
	stx z2
	stx z3
	rts
@arguments:
	.word z0, 1
.endif

.if .referenced(_exit) && (!.defined(_exit))
_exit:	lda z0
	jmp $fff9
.endif

; ---------------------------------------------------------------- calls and frames

.ifref call_work
call_work:
	jmp (work)
.endif

; far = sp + 256 * Y
.ifref add_pages
add_pages:
	php
	pha
	tya
	clc
	adc sp+1
	sta far+1
	lda sp
	sta far
	pla
	plp
	rts
.endif

; The machine's stack is one page. A function that finds it half full calls this, which moves out more
; than any function pushes, and leaves a return address there that brings it all back.
.ifref make_room
	moved = 24
make_room:
	pla
	sta work
	pla
	sta work+1
	ldy #moved - 1
:	pla
	sta (spilled),y
	dey
	bpl :-
	lda spilled
	clc
	adc #moved
	sta spilled
	bcc :+
	inc spilled+1
:	jsr @resume

	lda spilled
	sec
	sbc #moved
	sta spilled
	bcs :+
	dec spilled+1
:	ldy #0
:	lda (spilled),y
	pha
	iny
	cpy #moved
	bne :-
	rts

@resume:
	lda work+1
	pha
	lda work
	pha
	rts
.endif

; ---------------------------------------------------------------- multiplication and division

; X and Y are the addresses of two registers, which may be the same. The result replaces the one at X.

.macro	copy_bytes n, from, to
  .repeat n, i
	lda i+from
	sta i+to
  .endrepeat
.endmacro

.ifref multiply_word
multiply_word:
	copy_bytes 2, {0,y}, work+2
	lda 1,x
	sta work+1
	lda 0,x
	sta work
	sta work+4
	lda #0
	tay
	beq @high
@add_high:			; the multiplier's high byte adds only to the product's
	clc
	adc work+4
@next_high:
	asl work+4
@high:	lsr work+3
	bcs @add_high
	bne @next_high
	sta 1,x
	beq @low
@add:	tya
	clc
	adc work
	tay
	lda 1,x
	adc work+1
	sta 1,x
@next:	asl work
	rol work+1
@low:	lsr work+2
	bcs @add
	bne @next
	sty 0,x
	rts
.endif

.ifref multiply_long
multiply_long:
	copy_bytes 4, {0,y}, work+4
	copy_bytes 4, {0,x}, work
	lda #0
  .repeat 4, i
	sta i,x
  .endrepeat
@bit:	lsr work+7
	ror work+6
	ror work+5
	ror work+4
	bcc @next
	clc
  .repeat 4, i
	lda i,x
	adc work+i
	sta i,x
  .endrepeat
@next:	asl work
	rol work+1
	rol work+2
	rol work+3
	lda work+4
	ora work+5
	ora work+6
	ora work+7
	bne @bit
	rts
.endif

divisor = work
rest = work+4

; The dividend is shifted into rest, and the quotient takes its place.
.macro	division n, divide, remainder, divide_unsigned, remainder_unsigned
	.local signed, keep_rest, magnitudes, negate, unsigned, bytes, bits, next
	signed = .referenced(divide) || .referenced(remainder)

  .ifref divide
divide:	lda n-1,x
	eor n-1,y
	php
	jsr magnitudes
	plp
	bmi negate
	rts
  .endif

  .ifref remainder
remainder:
	lda n-1,x
	php
	jsr magnitudes
	jsr keep_rest
	plp
	bmi negate
	rts
  .endif

  .if signed
negate:	sec
    .repeat n, i
	lda #0
	sbc i,x
	sta i,x
    .endrepeat
	rts

magnitudes:
	copy_bytes n, {0,y}, divisor
	bpl :+
	stx rest
	ldx #divisor
	jsr negate
	ldx rest
:	lda n-1,x
	bpl unsigned
	jsr negate
	jmp unsigned
  .endif

  .ifref remainder_unsigned
remainder_unsigned:
	jsr divide_unsigned
  .endif
  .if .referenced(remainder) || .referenced(remainder_unsigned)
keep_rest:
	copy_bytes n, rest, {0,x}
	rts
  .endif

  .ifref divide_unsigned
divide_unsigned:
	copy_bytes n, {0,y}, divisor
  .endif
  .if signed || .referenced(divide_unsigned)
unsigned:
	lda #0
    .repeat n, i
	sta rest+i
    .endrepeat
	ldy #8 * n
bytes:	lda n-1,x		; a byte at a time, while the quotient's is zero
	cmp divisor
    .repeat n-1, i
	lda rest+i
	sbc divisor+i+1
    .endrepeat
	bcs bits
    .repeat n-1, i
	lda rest+n-2-i
	sta rest+n-1-i
    .endrepeat
	lda n-1,x
	sta rest
    .repeat n-1, i
	lda n-2-i,x
	sta n-1-i,x
    .endrepeat
	lda #0
	sta 0,x
	tya
	sbc #8 - 1		; the carry is clear
	tay
	bne bytes
	rts

bits:	asl 0,x
    .repeat n-1, i
	rol i+1,x
    .endrepeat
    .repeat n, i
	rol rest+i
    .endrepeat
	lda rest
	cmp divisor
    .repeat n-1, i
	lda rest+i+1
	sbc divisor+i+1
    .endrepeat
	bcc next
    .repeat n, i
	lda rest+i
	sbc divisor+i
	sta rest+i
    .endrepeat
	inc 0,x
next:	dey
	bne bits
	rts
  .endif
.endmacro

	division 2, divide_word, remainder_word, divide_unsigned_word, remainder_unsigned_word
	division 4, divide_long, remainder_long, divide_unsigned_long, remainder_unsigned_long
