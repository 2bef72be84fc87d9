/* Each mode is one case of flex's action API. */
%option default token="String" data="Vec<usize>"
%x G16 H9 H10 H10_NEXT H11 H12 K15 K15_NEXT K16 M2 M3 M4 M5 M6 M7 M8 M9
%x STACK INNER ECHOES LINES BORROW MACROS BOL STOP
%{
fn show(rule: u8, text: &[u8]) -> String {
    format!("{rule}<{}>", text.escape_ascii())
}

fn keep_one(lex: &mut lexgen::Lex<'_, '_, LexerRules>) {
    lex.less(1);
}
%}
%%
%{
macro_rules! T { ($rule:literal) => { lex.emit(show($rule, yytext)) }; }
macro_rules! P { ($value:expr) => {{ let value = $value; lex.emit(format!("[{value:?}]")) }}; }
macro_rules! RETURN_FIRST { () => {{ yyless(1); return show(9, yytext); }}; }
%}
<G16>a/\n       T!(1); P!(yylineno);
<G16>\n         T!(2); P!(yylineno);

<H9>a\n         T!(1); yyless(1);
<H9>^\n         T!(2);
<H9>\n          T!(3);

<H10>a          T!(1); yyless(0); BEGIN(H10_NEXT);
<H10_NEXT>^a    T!(2);
<H10_NEXT>a     T!(3);

<H11>x          T!(1); input();
<H11>^a         T!(2);
<H11>a          T!(3);

<H12>x          T!(1); unput('\n');
<H12>^\n        T!(2);
<H12>\n         T!(3);

<K15><<EOF>>        P!(1); BEGIN K15_NEXT;
<K15_NEXT><<EOF>>   return "EOF2".to_owned();

<K16><<EOF>>    |
<K16>a          T!(1); yyterminate();

<M2,M3,M4>a     yymore();
<M2>b           T!(2);
<M3>bc          yyless(2); T!(2);
<M4><<EOF>>     T!(9); yyterminate();

<M5>x           unput('a'); unput(b'b');
<M6>a           P!(input());
<M7>a\n\n       P!(yylineno); yyless(1); P!(yylineno);
<M7>\n
<M8>a(?s:.)     T!(1); P!(yylineno);
<M9>a           yy_pop_state();

<STACK,INNER>{
    "("         yy_push_state(INNER);
    ")"         yy_pop_state();
    "?"         P!((YY_START == INNER, yy_top_state()));
    "!"         BEGIN if YYSTATE == INNER { STACK } else { INNER };
    0           BEGIN 0;
}
0               T!(0);

<ECHOES>[a-z]+  ECHO; ECHO;

<LINES>"#"[0-9] yylineno = usize::from(yytext[1] - b'0'); P!(yylineno);
<LINES>\n       P!(yylineno);

<BORROW>a+      yyextra.push(yyleng); yyless(yyleng - 1); yyextra.push(yyleng); input();
<BORROW>b+      yyextra.push(yyleng); keep_one(lex); yyextra.push(yyleng); return format!("{yyleng}");

<MACROS>[a-z]+  RETURN_FIRST!();

<BOL>"|"        yy_set_bol(!YY_AT_BOL());
<BOL>^a         T!(1);
<BOL>a          T!(2);

<STOP>a         if yyextra.is_empty() { yyextra.push(0); return; } else { yyterminate() }
<STOP>b         T!(1)
