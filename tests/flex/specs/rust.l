/* Actions whose ends only a reader of Rust can find. */
%option unicode token="String" error="std::num::ParseIntError"
%top{
use std::fmt::Write as _;
}
%x type with-dash
    /// Code may be indented.
    const GREETING: &str = "hello";
%%
lifetime    { fn first<'a>(text: &'a str, _: &'a u8) -> &'a str { return &text[..1]; }
              return first(yytext, &0).to_owned(); }
label       { 'outer: for row in 0.. { for column in 0..2 {
                  if row == 1 { break 'outer; } else if column == 1 { continue 'outer; }
              } }
              return "labelled".to_owned(); }
raw         { return r#"}"
                        %% {"#.to_owned(); }
lines       lex.emit("one
                        two".to_owned());
comment     { /* } /* } */ } ' " */ return "commented".to_owned(); } // it's }
character   { return ['}', '\'', '"', '\u{7d}', char::from(b'{')].iter().collect(); }
closure     { let double = |n: usize| { if n == 0 { return 1; } 2 * n };
              let half = &mut |n: usize| -> Result<usize, ()> { if n == 0 { return Err(()); } Ok(n / 2) };
              let none = || return 7;
              return format!("{} {:?} {}", double(0), half(0), none()); }
arms        match yyleng { 1 | 2 => return "short".to_owned(), | 3 | 4 => return "four".to_owned(), _ => {} }
wrapped     return format!(
                "{yytext}:{yyleng}:{}", GREETING
            );
block       %{ let mut text = String::new();
               write!(text, "{yylineno}").unwrap();
               return text; %}
fields      { struct Named { input: u8, lex: u8 }
              impl Named { fn input(&self) -> u8 { self.input + self.lex } }
              return Named { input: 1, lex: 2 }.input().to_string(); }
library     { let puts = yytext.len(); return atoi(puts); }
[0-9]+      return yytext.parse::<u8>()?.to_string();
skip.+      { yyless(4); let mut seen = String::new();
              while let Some(next) = input() { if next == ';' { break; } seen.push(next); }
              return format!("{yytext}+{seen}"); }
modes       BEGIN(r#type);
<type>x     BEGIN(with_dash);
<with-dash>x    { BEGIN(INITIAL); return "back".to_owned() }
" "
%%
fn atoi(number: usize) -> String {
    number.to_string()
}
