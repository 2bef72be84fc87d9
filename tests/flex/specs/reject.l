%option default token="String" allow="unreachable-mode,matches-empty"
%x I8 M1 M10
%%
%{
macro_rules! T { ($rule:literal) => { lex.emit(format!("{}<{}>", $rule, yytext.escape_ascii())) }; }
macro_rules! R { () => { REJECT }; }
%}
<I8>a*          T!(1);
<I8>z           REJECT;

<M1>ab          T!(1); REJECT;
<M1>a           T!(2); REJECT;
<M1>[a-z]+      T!(3); REJECT;

<M10>a          T!(1); R!();
