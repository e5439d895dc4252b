/*
 * Times iburg's labeller, and the walk of its cover, on the trees in a file: terminal numbers in prefix order,
 * with 0 after each tree. It prints the best pass's nanoseconds, the cost of the covers and the number of their rules.
 * iburg.c is the output of iburg, and costs.h has each rule's cost.
 */
#define NDEBUG
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct node {
	int op;
	struct node *kids[2];
	intptr_t state;
} *NODEPTR_TYPE;

/* States come from an arena that is emptied after each tree, and so stays in the cache. */
static _Alignas(16) char arena[1 << 20];
static char *unused;

#define ALLOC(size) ((void *)((unused += (size)) - (size)))
#define STATE_TYPE intptr_t
#define OP_LABEL(p) ((p)->op)
#define LEFT_CHILD(p) ((p)->kids[0])
#define RIGHT_CHILD(p) ((p)->kids[1])
#define STATE_LABEL(p) ((p)->state)
#define PANIC printf
#define burm_assert(condition, complaint)

#include "costs.h"
#include "iburg.c"

enum { MOST_NODES = 1 << 22, PASSES = 20 };

static struct node nodes[MOST_NODES];
static struct node *roots[MOST_NODES];
static long node_count, cost, rule_count;

static struct node *read_tree(FILE *file) {
	struct node *p = &nodes[node_count];
	if (node_count++ == MOST_NODES || fscanf(file, "%d", &p->op) != 1)
		return NULL;
	for (int i = 0; i < burm_arity[p->op]; i++)
		p->kids[i] = read_tree(file);
	return p;
}

static void reduce(struct node *p, int goal) {
	int rule = burm_rule(p->state, goal);
	short *goals = burm_nts[rule];
	struct node *kids[32];
	burm_kids(p, rule, kids);
	for (int i = 0; goals[i]; i++)
		reduce(kids[i], goals[i]);
	cost += costs[rule];
	rule_count++;
}

static long now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000L + t.tv_nsec;
}

int main(int argc, char **argv) {
	FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
	long trees = 0, best = 0;
	int end;
	if (!file) {
		fprintf(stderr, "usage: %s TREES\n", argv[0]);
		return 2;
	}
	while ((roots[trees] = read_tree(file)) && fscanf(file, "%d", &end) == 1)
		trees++;
	for (int pass = 0; pass < PASSES; pass++) {
		long start = now();
		cost = rule_count = 0;
		for (long i = 0; i < trees; i++) {
			unused = arena;
			burm_label(roots[i]);
			reduce(roots[i], 1);
		}
		long time = now() - start;
		if (pass == 0 || time < best)
			best = time;
	}
	printf("%ld %ld %ld\n", best, cost, rule_count);
	return 0;
}
