/* Unlike levels.y, it lets comparisons be chained inside parentheses. */
%token NUM "number" PLUS "+"
%%
lines: %empty | lines comparison '\n' ;
comparison: sum | sum '<' sum ;
chain: sum | chain '<' sum ;
sum: factor | sum PLUS factor ;
factor: NUM | '-' factor | '(' chain ')' ;
