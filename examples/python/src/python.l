/* Python 3.11, cut as its `tokenize` module cuts it.

   INITIAL is the start of a statement's line, where indentation counts. REMARK is a line that
   holds only a comment, CODE is the rest of a statement, and BRACKETS is pushed for each open
   bracket, inside which a line end ends nothing. */

%option unicode name="Lexer" token="Token" error="Mistake" data="Blocks"
%x REMARK CODE BRACKETS

BLANK     [ \t\f]
NEWLINE   \r?\n
COMMENT   #[^\r\n]*

/* These are `tokenize`'s names. The compiler's are [\p{XID_Start}_]\p{XID_Continue}*. */
NAME      [\p{L}\p{Nl}_][\p{L}\p{N}_]*

DIGITS    [0-9](_?[0-9])*
INTEGER   [1-9](_?[0-9])*|0(_?0)*|(?i:0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+)
EXPONENT  [eE][-+]?{DIGITS}
FLOAT     ({DIGITS}\.{DIGITS}?|\.{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}

PREFIX    (?i:[rubf]|[bf]r|r[bf])?
ESCAPE    \\(.|{NEWLINE})
SHORT1    '([^'\\\n]|{ESCAPE})*
SHORT2    \"([^"\\\n]|{ESCAPE})*
LONG1     '''('{0,2}([^'\\]|{ESCAPE}))*
LONG2     \"{3}(\"{0,2}([^"\\]|{ESCAPE}))*

OPERATOR  ([-+*/%@&|^<>=:]|"**"|"//"|"<<"|">>")=?|[~,;.]|"!="|"->"|"..."

%%

{BLANK}*/[^ \t\f#\r\n]      { BEGIN(CODE); indent(lex)?; }
{BLANK}+
{COMMENT}                   { BEGIN(REMARK); return Token::Comment; }
<INITIAL,REMARK>{NEWLINE}   { BEGIN(INITIAL); return Token::Nl; }

<CODE,BRACKETS>{
    {BLANK}+|\\{NEWLINE}
    {COMMENT}                                 { return Token::Comment; }
    {NAME}                                    { return Token::Name; }
    {INTEGER}|{FLOAT}|({FLOAT}|{DIGITS})[jJ]  { return Token::Number; }
    {PREFIX}({SHORT1}'|{SHORT2}\")            |
    {PREFIX}({LONG1}'''|{LONG2}\"{3})         { return Token::String; }
    {PREFIX}({SHORT1}|{SHORT2})               |
    {PREFIX}({LONG1}'{0,2}|{LONG2}\"{0,2})    { Err(Mistake::UnclosedString)?; }
    {OPERATOR}                                { return Token::Op; }
    [(\[{]                                    { yy_push_state(BRACKETS); return Token::Op; }
}

<CODE>[)\]}]                { return Token::Op; }
<CODE>{NEWLINE}             { BEGIN(INITIAL); return Token::Newline; }
<BRACKETS>[)\]}]            { yy_pop_state(); return Token::Op; }
<BRACKETS>{NEWLINE}         { return Token::Nl; }

    /* A rule for the end that changes the mode is followed by the new mode's. */
<REMARK><<EOF>>             { BEGIN(INITIAL); return Token::Nl; }
<BRACKETS><<EOF>>           { Err(Mistake::UnfinishedStatement)?; }
<CODE><<EOF>>               {
                                if lex.at_line_start() {
                                    Err(Mistake::UnfinishedStatement)?;
                                }
                                BEGIN(INITIAL);
                                return Token::Newline;
                            }
<INITIAL><<EOF>>            { indent(lex)?; return Token::EndMarker; }
