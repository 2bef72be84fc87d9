%option default token="String"
%{
#define YY_USER_ACTION \
    let shown = format!("[{yyleng}]"); \
    lex.emit(shown);
%}
%%
a           return "1<a>".to_owned();
" "+
<<EOF>>     return "EOF1".to_owned();
