/*!re2c
    // The input ends in a NUL, and only at a NUL is the end looked for.
    re2c:eof = 0;
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = u8;
    re2c:define:YYPEEK = "*input.get_unchecked(*cursor)";
    re2c:define:YYSKIP = "*cursor += 1;";
    re2c:define:YYBACKUP = "marker = *cursor;";
    re2c:define:YYRESTORE = "*cursor = marker;";
    re2c:define:YYLESSTHAN = "*cursor >= limit";
*/
