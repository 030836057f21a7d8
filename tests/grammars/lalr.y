/* LALR tables merge the two states after 'c', and the conflict that this makes costs two of the four words. */
%%
s: 'a' x 'a' | 'a' y 'b' | 'b' y 'a' | 'b' x 'b' ;
x: 'c' ;
y: 'c' ;
