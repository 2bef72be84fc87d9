/* The least that a lexer can be, to stand in one module with another. */
%option name="Second"
%%
[a-z]+  ECHO;
