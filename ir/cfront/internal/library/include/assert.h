/* No guard: each inclusion follows NDEBUG afresh. */
#undef assert

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
void __assertion_failed(const char *where, const char *function, const char *condition);
#define __QUOTE(text) #text
#define __WHERE(line) __FILE__ ":" __QUOTE(line)
#define assert(condition) ((condition) ? (void)0 : __assertion_failed(__WHERE(__LINE__), __func__, #condition))
#endif
