/* The C side of the parsing benchmark: the values of values.rs, a lexer over ready tokens, and the timing.
   It is included twice, the second time with LEXER, once Bison has declared its types. */
#ifndef LEXER
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

struct span { size_t start, end; };
#define YYLLOC_DEFAULT(Current, Rhs, N) \
    ((Current).end = YYRHSLOC(Rhs, N).end, (Current).start = (N) ? YYRHSLOC(Rhs, 1).start : (Current).end)

#ifdef TREE
typedef struct node { uint64_t value; struct node *left, *right; } *V;
static inline V pair(size_t span, V left, V right) {
    V node = malloc(sizeof *node);
    *node = (struct node){span, left, right};
    return node;
}
static inline V leaf(uint32_t value) { return pair(value, NULL, NULL); }
static inline V empty(size_t span) { return pair(span + 1, NULL, NULL); }
static inline V wrap(size_t span, V inner) { return pair(span + 1, NULL, inner); }
static uint64_t checksum(V node) {
    uint64_t sum = 0;
    for (uint64_t weight = 1; node; weight *= 3) {
        struct node taken = *node;
        free(node);
        sum += weight * (taken.value + checksum(taken.right));
        node = taken.left;
    }
    return sum;
}
#else
typedef uint64_t V;
static inline V leaf(uint32_t value) { return value; }
static inline V empty(size_t span) { return span + 1; }
static inline V wrap(size_t span, V inner) { return inner + span + 1; }
static inline V pair(size_t span, V left, V right) { return left * 3 + right + span; }
static uint64_t checksum(V value) { return value; }
#endif

struct token {
    uint32_t kind, value;
#ifdef SPANS
    struct span span;
#endif
};
struct input { const struct token *next; V result; };

#else

#ifdef SPANS
#define LOCATION struct span *location,
#else
#define LOCATION
#endif

static inline int yylex(YYSTYPE *value, LOCATION struct input *input) {
    const struct token *token = input->next++;
    *(uint32_t *)value = token->value;
#ifdef SPANS
    *location = token->span;
#endif
    return token->kind;
}

static void yyerror(LOCATION struct input *input, const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

/* Reads "kind value" lines, and prints the checksum and the least time of argv[1] parses. */
int main(int argc, char **argv) {
    size_t count = 0, room = 1024;
    struct token *tokens = malloc(room * sizeof *tokens);
    for (uint32_t kind, value; scanf("%u %u", &kind, &value) == 2; count++) {
        if (count + 2 > room) tokens = realloc(tokens, (room *= 2) * sizeof *tokens);
        tokens[count] = (struct token){kind + 3, value};
#ifdef SPANS
        tokens[count].span = (struct span){3 * count, 3 * count + 2};
#endif
    }
    tokens[count] = (struct token){0};
    double least = 1e9;
    uint64_t sum = 0;
    for (int round = atoi(argv[1]); round > 0; round--) {
        struct input input = {tokens};
        struct timespec start, end;
        void *volatile tidy = malloc(1 << 16); /* As in contenders.rs. */
        free(tidy);
        clock_gettime(CLOCK_MONOTONIC, &start);
        yyparse(&input);
        clock_gettime(CLOCK_MONOTONIC, &end);
        double seconds = (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec) / 1e9;
        if (seconds < least) least = seconds;
        sum = checksum(input.result);
    }
    printf("%llu %.9f\n", (unsigned long long)sum, least);
}
#endif
