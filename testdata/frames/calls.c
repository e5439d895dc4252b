/* Each function keeps values in memory across calls, so a frame that is shared when it must not be changes the output. */
#include <stdarg.h>
int putchar(int);

static void show(long n) {
    char digits[12];
    int i = 0;
    do digits[i++] = '0' + n % 10; while (n /= 10);
    while (i) putchar(digits[--i]);
    putchar('\n');
}
static void fill(int *a, int n, int first) { while (n--) *a++ = first++; }
static int total(const int *a, int n) { volatile int sum = 0; while (n--) sum += *a++; return sum; }

int leaf(int n) { int a[5]; fill(a, 5, n); return total(a, 5); }
int sibling(int n) { int a[7]; fill(a, 7, -n); return total(a, 7); }

int recursive(int n) { int a[3]; fill(a, 3, n); return (n ? recursive(n - 1) : 0) + leaf(n) + total(a, 3); }

static int odd(int n);
static int even(int n) { int a[2]; fill(a, 2, n); return (n ? odd(n - 1) : 1) + total(a, 2); }
static int odd(int n) { int a[4]; fill(a, 4, n); return (n ? even(n - 1) : 0) + total(a, 4); }

/* A static frame above a recursive function, which is above other static frames. */
int above(int n) { int a[6]; fill(a, 6, n); return recursive(n) + even(n) + sibling(n) + total(a, 6); }

static int through(int n);
static int (*volatile hook)(int) = through;
static int through(int n) { int a[3]; fill(a, 3, n); return (n ? hook(n - 1) : 0) + total(a, 3); }
static int pointed(int n) { int a[9]; fill(a, 9, n); return total(a, 9); }
int apply(int (*f)(int), int n) { int a[3]; fill(a, 3, 50); return f(n) + total(a, 3); }

static long many(char a, long b, int c, char d, long e, int f, int g, int h, int i, int j) {
    int *p = &j;
    *p += leaf(c);
    return a + b * 2 + c * 3 + d * 4 + e * 5 + f + g * 2 + h * 3 + i * 4 + j;
}

int sum(int n, ...) {
    int a[2];
    va_list list;
    va_start(list, n);
    fill(a, 2, 0);
    for (int *left = &n; *left; --*left) a[0] += leaf(va_arg(list, int));
    va_end(list);
    return total(a, 2);
}

int main(void) {
    int a[4];
    fill(a, 4, 100);
    show(above(4));
    show(through(5));
    show(apply(pointed, 3));
    show(many(1, 70000, 3, 4, many(9, 8, 7, 6, 5, 4, 3, 2, 1, 0), 6, 7, 8, leaf(2), 10));
    show(sum(3, 1, sum(2, 5, 6), 3));
    show(total(a, 4));
    return 0;
}
