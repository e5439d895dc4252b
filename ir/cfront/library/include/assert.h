/* No guard: each inclusion follows NDEBUG afresh. */
#undef assert

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
void __assertion_failed(const char *file, long line, const char *function, const char *condition);
#define assert(condition) \
	((condition) ? (void)0 : __assertion_failed(__FILE__, __LINE__, __func__, #condition))
#endif
