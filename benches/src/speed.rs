//! The rows of the table of speeds.

use std::time::Duration;

use consumer::Entrant;
use corpus::{Texts, botocore, crate_files, iso_codes, minified, translations};
use harness::race::{Baseline, Row};
use harness::table::Table;
use lexgen::__private::Width;

use crate::lexers;

macro_rules! logos {
    ($lexer:ident::$entrant:ident) => {
        Baseline::Logos([
            logos_lexers::tail_calls::$lexer::$entrant,
            logos_lexers::state_machine::$lexer::$entrant,
        ])
    };
}

/// Races the rows whose names hold one of `filters`, or all if there is none.
pub fn run(filters: &[String], duration: Option<Duration>) -> Result<(), String> {
    let mut rows: Vec<(Row, Width)> = rows();
    rows.retain(|(row, _)| {
        filters.is_empty() || filters.iter().any(|filter| row.name.contains(filter.as_str()))
    });
    if rows.is_empty() {
        return Err(format!("no row's name holds {}", filters.join(" or ")));
    }
    let mut notices: Vec<String> = Vec::new();
    let table: Table = harness::race::table();
    for (row, width) in rows {
        lexers::c::LexerRules::__tables().limit_width(width);
        if let Err(notice) = row.race(&table, duration) {
            notices.push(format!("{} is skipped: {notice}", row.name));
        }
    }
    notices.iter().for_each(|notice| eprintln!("notice: {notice}"));
    Ok(())
}

/// The rows, each with the widest vectors that the C lexer may use in it.
fn rows() -> Vec<(Row, Width)> {
    let row = |name, texts: fn() -> Texts, lexgen: Entrant, baseline: Baseline, wanted: Option<f64>| Row {
        name,
        texts,
        by_line: false,
        lexgen,
        baseline,
        wanted,
        peers: Vec::new(),
    };
    let c = |name, texts, wanted| row(name, texts, lexers::C, logos!(c::SUM), wanted);
    let rust = |name, texts| row(name, texts, lexers::RUST, logos!(rust::SUM), Some(1.7));
    let json = |name, texts| row(name, texts, lexers::JSON, logos!(json::SUM), Some(1.3));
    let branching = |name, texts| row(name, texts, lexers::C_BRANCHING, logos!(c::BRANCHING), Some(1.4));
    let words = |name, texts| row(name, texts, lexers::WORDS, logos!(words::SUM), Some(1.0));
    let modes = |name, texts, lexgen, wanted| row(name, texts, lexgen, logos!(templates::SUM), wanted);
    let reader = |name, texts| row(name, texts, lexers::C_READER, Baseline::Slice(lexers::C), Some(0.8));

    let widest: [Row; _] = [
        c("c/lua", lua, Some(2.0)),
        c("c/zstd", zstd, Some(2.0)),
        c("c/sqlite", sqlite, Some(2.0)),
        rust("rust/syn", || crate_files("syn", "", ".rs")),
        rust("rust/regex-syntax", || crate_files("regex-syntax", "", ".rs")),
        json("json/iso-639-3", || iso_codes("639-3")),
        json("json/iso-639-3-minified", || minified(iso_codes("639-3"))),
        json("json/ec2", ec2),
        json("json/ec2-minified", || minified(ec2())),
        branching("branching/lua", lua),
        branching("branching/sqlite", sqlite),
        words("unicode/cyrillic", || translations(&["ru", "uk"])),
        words("unicode/cjk", || translations(&["ja", "zh_CN", "zh_TW"])),
        modes("modes/by-code", endpoints, lexers::TEMPLATES_BY_CODE, Some(0.9)),
        modes("modes/by-code-minified", || minified(endpoints()), lexers::TEMPLATES_BY_CODE, Some(0.9)),
        modes("modes/declared-minified", || minified(endpoints()), lexers::TEMPLATES_DECLARED, None),
        Row { by_line: true, ..row("lines/lua", lua, lexers::C, logos!(c::SUM), Some(0.9)) },
        reader("reader/lua", lua),
        reader("reader/sqlite", sqlite),
        row("payloads/lua", lua, lexers::C_TEXT, logos!(c_text::SUM), None),
        row("payloads/statements", corpus::statements, lexers::STATEMENTS, logos!(statements::SUM), None),
    ];
    let narrow =
        |name, texts, width: Width, wanted| (row(name, texts, lexers::C, logos!(c::SUM), wanted), width);
    let narrower: [(Row, Width); _] = [
        narrow("avx2/lua", lua, Width::Avx2, Some(1.8)),
        narrow("avx2/sqlite", sqlite, Width::Avx2, Some(1.8)),
        narrow("sse2/lua", lua, Width::Sse2, None),
        narrow("sse2/sqlite", sqlite, Width::Sse2, None),
        narrow("portable/lua", lua, Width::Portable, Some(1.3)),
        narrow("portable/sqlite", sqlite, Width::Portable, Some(1.3)),
    ];
    widest.into_iter().map(|row| (row, Width::Avx512)).chain(narrower).collect()
}

fn lua() -> Texts {
    crate_files("lua-src", "lua-5.4.9", ".c")
}

fn zstd() -> Texts {
    crate_files("zstd-sys", "zstd/lib", ".c")
}

pub fn sqlite() -> Texts {
    crate_files("libsqlite3-sys", "sqlite3", "sqlite3.c")
}

fn ec2() -> Texts {
    botocore("ec2/2016-11-15", "service-2.json")
}

/// JSON whose strings hold templates.
fn endpoints() -> Texts {
    botocore("", "endpoint-rule-set-1.json")
}
