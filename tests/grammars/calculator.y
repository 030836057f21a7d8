/* Code, aliases, types, a mid-rule action and an `error` rule, as real grammars have them. */
%{
static const char *const closers = "%} }";
%}
%union { int number; struct { int depth; } nesting; }
%define parse.error verbose
%token <number> NUM 300 "number"
%token PLUS _("+") END 0 "end of file"
%type <number> sum
%nonassoc '<'
%left "+"
%precedence NEG
%%
lines: %empty | lines line ;
line: sum '\n' { /* } */ (void) closers; }
    | error '\n' { yyerrok; }
    ;
sum[whole]: NUM
    | sum[l] "+" sum[r] { $whole = $l + $r; }
    | sum '<' sum { $$ = $1 < $3 ? '}' : "{"[0]; }
    | '-' sum %prec NEG { $$ = -$2; }
    | '(' <number>{ $$ = 0; } sum ')' { $$ = $3; } // }
    ;
%%
/* No rule: '"{ */
