/* The language of calculator.y, with a nonterminal for each level of precedence. */
%token NUM "number" PLUS "+"
%%
lines: %empty | lines comparison '\n' ;
comparison: sum | sum '<' sum ;
sum: factor | sum PLUS factor ;
factor: NUM | '-' factor | '(' comparison ')' ;
