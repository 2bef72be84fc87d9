"""Prints what `tokenize` makes of each file of the standard library, for standard_library.rs.

For each file: a line `BYTES TOKENS PATH`, its text in UTF-8, and a line `KIND START END` for each
token, with offsets into that text.
"""

import io
import itertools
import pathlib
import sys
import sysconfig
import tokenize

if sys.version_info[:2] != (3, 11):
    sys.exit("this needs Python 3.11; set PYTHON to its command")


def tokens(text):
    lines = io.StringIO(text, newline="\n").readlines()
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row, column):
        return starts[-1] if row > len(lines) else starts[row - 1] + len(lines[row - 1][:column].encode())

    for token in tokenize.generate_tokens(iter(lines).__next__):
        # Before a character that it cannot read, `tokenize` calls the blanks errors too.
        if token.type != tokenize.ERRORTOKEN or token.string not in " \t":
            yield f"{tokenize.tok_name[token.type]} {offset(*token.start)} {offset(*token.end)}\n"


for path in sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py")):
    if "site-packages" in path.parts:
        continue
    data = path.read_bytes()
    try:
        text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
    except (SyntaxError, UnicodeError):
        print(f"not text, as Python reads it: {path}", file=sys.stderr)
        continue
    listed = list(tokens(text))
    sys.stdout.buffer.write(f"{len(text.encode())} {len(listed)} {path}\n{text}{''.join(listed)}".encode())
