/* A rule that reads the end of the input, which a lexer then gives again. */
%token END 0
%%
s: 'a' s | 'b' END | 'c' endless ;
endless: 'd' | END endless ;
