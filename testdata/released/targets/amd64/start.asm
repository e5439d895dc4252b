# Start-up, putchar and exit for Linux, with no C library.

	.text
	.globl	run$start		# no program can have this name
	.weak	putchar, exit

	STANDARD_OUTPUT = 1
	SYS_WRITE = 1
	SYS_EXIT = 60

run$start:
	xorl	%edi, %edi		# argc
	xorl	%esi, %esi		# argv
	call	main
	movl	%eax, %edi
exit:	movl	$SYS_EXIT, %eax
	syscall

# Unbuffered, so that what was printed before a trap is seen.
putchar:
	pushq	%rdi
	movl	$STANDARD_OUTPUT, %edi
	movq	%rsp, %rsi
	movl	$1, %edx
	movl	$SYS_WRITE, %eax
	syscall
	popq	%rax
	movzbl	%al, %eax
	ret

	.section .note.GNU-stack, "", @progbits

# The linker would silently put its own meaning on these names. Defined here, a program's own is refused.
	.bss
	.globl	_end, _edata, __bss_start
_end: _edata: __bss_start:
