/* The loops over a flex scanner. They are compiled with it, so that the C compiler may inline it.
   `text` ends in two NULs, which `size` counts, and is scanned in place. */

#define EACH_TOKEN(consume)                                      \
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, size);         \
    for (int kind; (kind = yylex()) != END;) {                   \
        size_t start = yytext - text, end = start + yyleng;      \
        consume;                                                 \
    }                                                            \
    yy_delete_buffer(buffer);

/* The checksum of consumer::Sum. */
uint64_t SUM(char *text, size_t size, uint64_t sum) {
    EACH_TOKEN(sum = (sum << 1 | sum >> 63) + (kind ^ (start + 2 * end)))
    return sum;
}

void LIST(char *text, size_t size, void (*add)(void *, size_t, uint64_t, size_t), void *list) {
    EACH_TOKEN(add(list, start, kind, end))
}
