; Every module starts with this file, and ends with helpers.inc.

	.autoimport on
	.feature force_range

	.globalzp sp, far, spilled, work
.repeat 40, i
	.globalzp .ident(.sprintf("z%d", i))
.endrepeat

; Makes (far),y the byte that is depth above sp. It keeps A and the carry.
.macro	aim_far depth
	ldy #>(depth)
	jsr add_pages
	ldy #<(depth)
.endmacro
