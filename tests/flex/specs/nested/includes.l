%option unicode name="Includes" token="&'input str" data="&'input [(&'input str, &'input str)]"
%option error="&'input str"
%%
@[a-z]+     {
                let name = &yytext[1..];
                let file = yyextra.iter().find(|file| file.0 == name).ok_or(name)?;
                yypush_buffer_state(name, file.1);
            }
[a-z]+      return yytext;
"."         yypop_buffer_state();
[ \n]
