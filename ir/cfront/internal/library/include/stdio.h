#ifndef _STDIO_H
#define _STDIO_H

#include <internal/size.h>

#define EOF (-1)

/* There is no input, and both streams are the console, with no buffer. */
typedef struct __stream FILE;
#ifdef __affix_no_library__
extern FILE *stdout, *stderr;
#else
#define stdout ((FILE *)1)
#define stderr ((FILE *)2)
#endif

int putchar(int c);
int putc(int c, FILE *stream);
int fputc(int c, FILE *stream);
int puts(const char *s);
int fputs(const char *s, FILE *stream);
size_t fwrite(const void *data, size_t size, size_t count, FILE *stream);
int fflush(FILE *stream);

int printf(const char *format, ...);
int fprintf(FILE *stream, const char *format, ...);
int sprintf(char *to, const char *format, ...);
int snprintf(char *to, size_t size, const char *format, ...);
int vprintf(const char *format, __builtin_va_list arguments);
int vfprintf(FILE *stream, const char *format, __builtin_va_list arguments);
int vsprintf(char *to, const char *format, __builtin_va_list arguments);
int vsnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments);

#endif
