# Assembled before and after every source. An a.out file keeps sizes modulo
# 64 KB and the assembler says nothing when one wraps, so the second reading
# steps backwards, which is refused, in a section that is too large.

	.ifndef	Ltext_begin
	.bss
Lbss_begin:
	.data
Ldata_begin:
	.text
Ltext_begin:
	.else
	.bss	2		/* after what .lcomm reserves */
	.org	. - ((. - Lbss_begin + 1) >> 16)
	.data
	.org	. - ((. - Ldata_begin + 1) >> 16)
	.text
	.org	. - ((. - Ltext_begin + 1) >> 16)
	.endif
