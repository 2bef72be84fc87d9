/* The rules of examples/json, for flex. */
%option prefix="json_" noyywrap nodefault never-interactive noinput nounput
%{
enum {
    END = -1,
    OpenBrace, CloseBrace, OpenBracket, CloseBracket, Colon, Comma, True, False, Null, Number, String, Error
    = 255,
};
#define yyterminate() return END
%}
%%
[ \t\r\n]+        ;
"{"               return OpenBrace;
"}"               return CloseBrace;
"["               return OpenBracket;
"]"               return CloseBracket;
":"               return Colon;
","               return Comma;
"true"            return True;
"false"           return False;
"null"            return Null;
"-"?("0"|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)? return Number;
["]([^"\\\x00-\x1F]|"\\"(["\\/bfnrt]|"u"[0-9a-fA-F]{4}))*["] return String;
[\x00-\xFF][\x80-\xBF]* return Error;
%%
#define SUM json_sum
#define LIST json_list
#include "loops.h"
