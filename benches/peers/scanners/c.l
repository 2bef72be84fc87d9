/* The rules of examples/c, for flex. */
%option prefix="c_" noyywrap nodefault never-interactive noinput nounput
%{
enum {
    END = -1,
    Name, Number, CharLiteral, StringLiteral, Other, Auto, Break, Case, Char, Const, Continue, Default, Do,
    Double, Else, Enum, Extern, Float, For, Goto, If, Inline, Int, Long, Register, Restrict, Return, Short,
    Signed, Sizeof, Static, Struct, Switch, Typedef, Union, Unsigned, Void, Volatile, While, Alignas,
    Alignof, Atomic, Bool, Complex, Generic, Imaginary, Noreturn, StaticAssert, ThreadLocal, OpenBracket,
    CloseBracket, OpenParen, CloseParen, OpenBrace, CloseBrace, Dot, Arrow, PlusPlus, MinusMinus, And, Star,
    Plus, Minus, Tilde, Bang, Slash, Percent, ShiftLeft, ShiftRight, Less, Greater, LessEqual, GreaterEqual,
    EqualEqual, BangEqual, Caret, Or, AndAnd, OrOr, Question, Colon, Semicolon, Ellipsis, Equal, StarEqual,
    SlashEqual, PercentEqual, PlusEqual, MinusEqual, ShiftLeftEqual, ShiftRightEqual, AndEqual, CaretEqual,
    OrEqual, Comma, Hash, HashHash,
};
#define yyterminate() return END
%}
%%
[ \t\r\n\f\v]+    ;
"\\""\r"?"\n"     ;
"//"[^\n]*        ;
"/*"([^*]|"*"+[^*/])*"*"+"/" ;
"auto"            return Auto;
"break"           return Break;
"case"            return Case;
"char"            return Char;
"const"           return Const;
"continue"        return Continue;
"default"         return Default;
"do"              return Do;
"double"          return Double;
"else"            return Else;
"enum"            return Enum;
"extern"          return Extern;
"float"           return Float;
"for"             return For;
"goto"            return Goto;
"if"              return If;
"inline"          return Inline;
"int"             return Int;
"long"            return Long;
"register"        return Register;
"restrict"        return Restrict;
"return"          return Return;
"short"           return Short;
"signed"          return Signed;
"sizeof"          return Sizeof;
"static"          return Static;
"struct"          return Struct;
"switch"          return Switch;
"typedef"         return Typedef;
"union"           return Union;
"unsigned"        return Unsigned;
"void"            return Void;
"volatile"        return Volatile;
"while"           return While;
"_Alignas"        return Alignas;
"_Alignof"        return Alignof;
"_Atomic"         return Atomic;
"_Bool"           return Bool;
"_Complex"        return Complex;
"_Generic"        return Generic;
"_Imaginary"      return Imaginary;
"_Noreturn"       return Noreturn;
"_Static_assert"  return StaticAssert;
"_Thread_local"   return ThreadLocal;
[A-Za-z_][A-Za-z0-9_]* return Name;
"."?[0-9]([A-Za-z0-9_.]|[eEpP][+-])* return Number;
[LuU]?[']([^'\\\n]|"\\"("\r\n"|[\x00-\xFF]))+['] return CharLiteral;
("u8"|[LuU])?["]([^"\\\n]|"\\"("\r\n"|[\x00-\xFF]))*["] return StringLiteral;
"["               return OpenBracket;
"]"               return CloseBracket;
"("               return OpenParen;
")"               return CloseParen;
"{"               return OpenBrace;
"}"               return CloseBrace;
"."               return Dot;
"->"              return Arrow;
"++"              return PlusPlus;
"--"              return MinusMinus;
"&"               return And;
"*"               return Star;
"+"               return Plus;
"-"               return Minus;
"~"               return Tilde;
"!"               return Bang;
"/"               return Slash;
"%"               return Percent;
"<<"              return ShiftLeft;
">>"              return ShiftRight;
"<"               return Less;
">"               return Greater;
"<="              return LessEqual;
">="              return GreaterEqual;
"=="              return EqualEqual;
"!="              return BangEqual;
"^"               return Caret;
"|"               return Or;
"&&"              return AndAnd;
"||"              return OrOr;
"?"               return Question;
":"               return Colon;
";"               return Semicolon;
"..."             return Ellipsis;
"="               return Equal;
"*="              return StarEqual;
"/="              return SlashEqual;
"%="              return PercentEqual;
"+="              return PlusEqual;
"-="              return MinusEqual;
"<<="             return ShiftLeftEqual;
">>="             return ShiftRightEqual;
"&="              return AndEqual;
"^="              return CaretEqual;
"|="              return OrEqual;
","               return Comma;
"#"               return Hash;
"##"              return HashHash;
[\x00-\xFF][\x80-\xBF]* return Other;
%%
#define SUM c_sum
#define LIST c_list
#include "loops.h"
