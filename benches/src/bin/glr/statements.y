/* The grammar of main.rs. It prints the checksum of its input, and the least time of two parses. */
%glr-parser
%expect-rr 1
%define api.value.type {uint64_t}
%code requires { #include <stdint.h> }
%code {
#include <stdio.h>
#include <time.h>
static char text[1 << 23];
static const char *next;
static uint64_t result;
static inline int yylex(void) { return *next++; }
static void yyerror(const char *message) { fputs(message, stderr); exit(1); }
}
%right '='
%left '+'
%%
start : all { result = $1; } ;
all : %empty { $$ = 0; } | all statement { $$ = $1 * 3 + $2; } ;
statement : expr ';' %dprec 1 | declaration %dprec 2 ;
expr : 'n' { $$ = 1; }
     | 't' '(' expr ')' { $$ = $3 + 2; }
     | expr '+' expr { $$ = $1 * 3 + $3; }
     | expr '=' expr { $$ = $1 * 5 + $3; } ;
declaration : 't' declarator ';' { $$ = $2 + 3; } | 't' declarator '=' expr ';' { $$ = $2 * 7 + $4; } ;
declarator : 'n' { $$ = 4; } | '(' declarator ')' { $$ = $2 + 5; } ;
%%
int main(void) {
    if (!fread(text, 1, sizeof text - 1, stdin)) return 1;
    double least = 1e9;
    for (int round = 0; round < 2; round++) {
        struct timespec start, end;
        next = text;
        clock_gettime(CLOCK_MONOTONIC, &start);
        yyparse();
        clock_gettime(CLOCK_MONOTONIC, &end);
        double seconds = (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec) / 1e9;
        if (seconds < least) least = seconds;
    }
    printf("%llu %.9f\n", (unsigned long long)result, least);
}
