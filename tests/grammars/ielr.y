/* The rules of lalr.y, with tables that keep all four words. */
%define lr.type ielr
%%
s: 'a' x 'a' | 'a' y 'b' | 'b' y 'a' | 'b' x 'b' ;
x: 'c' ;
y: 'c' ;
