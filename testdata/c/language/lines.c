/* #line and line markers set __LINE__ and __FILE__, where they are reached. */
#include <stdio.h>
#define HERE printf("%s %d\n", __FILE__, __LINE__);
#define QUOTE(x) #x
#define TEXT(x) QUOTE(x)
#define NUMBER 700
#define NAME "made.y"

int main(void)
{
#line 500 "grammar.y"
	HERE
#if __LINE__ != 501
#error the condition sees the old line
#endif
#line 20 // the name stays
	HERE
#if 0
#line 9000 "skipped.y"
#elif __LINE__ == 23
	HERE
#line 30 "reached.y"
#endif
	HERE
#line NUMBER NAME
	HERE
#line __LINE__ "same.y"
	HERE
# 40 "c:\\marker \"1\".c" 3
	HERE
#  line \
	50 /* over
	two lines */ "folder/long.y"
	puts(__FILE__ ":" TEXT(__LINE__));
#line 60 __FILE__
	printf("%d\n", (int)sizeof __FILE__);
	HERE
#define SAME(x) x
	SAME(
#line 70
	)
	HERE
	return 0;
}
