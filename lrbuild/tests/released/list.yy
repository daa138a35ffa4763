%token N
%%
list: %empty | list N ;
