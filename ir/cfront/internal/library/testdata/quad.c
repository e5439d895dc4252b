#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
	printf("%lld %lld %llu %#llx %llo %d\n", LLONG_MIN, LLONG_MAX, ULLONG_MAX, 1ULL << 40, ULLONG_MAX, 1);
	printf("%" PRId64 " %" PRIx64 " %jd\n", INT64_MIN, UINT64_MAX, INTMAX_MAX);
	printf("%lld %lld\n", strtoll("-9223372036854775808", NULL, 0), strtoll("9223372036854775808", NULL, 0));
	printf("%llu %llu\n", strtoull("18446744073709551614", NULL, 10), strtoull("18446744073709551616", NULL, 10));
	printf("%lld %lld\n", atoll(" -12345678901"), llabs(-12345678901));
	return 0;
}
