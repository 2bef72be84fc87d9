//! The flags that allow or deny findings.

use lexgen_core::__private::known_name;
use lexgen_core::{Level, Options};

#[derive(clap::Args)]
#[command(next_help_heading = "Findings")]
pub struct LevelFlags {
    /// Do not report these findings; `all` and `warnings` are groups
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = parse_name)]
    allow: Vec<&'static str>,
    /// Report these findings as warnings
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = parse_name)]
    warn: Vec<&'static str>,
    /// Report these findings as errors
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = parse_name)]
    deny: Vec<&'static str>,
}

fn parse_name(written: &str) -> Result<&'static str, String> {
    known_name(written).map_err(|error| error.help.unwrap_or(error.message))
}

impl LevelFlags {
    /// Adds the levels to `options`, and warnings for the findings that other flags have `asked` for.
    /// A finding's own name wins over `--allow all`, and then the stricter flag.
    pub fn add_to<'a>(&self, options: &mut Options, asked: impl IntoIterator<Item = &'a str>) {
        // As in flex, -s asks whether input can go unmatched.
        let asked = asked.into_iter().chain(options.no_default.then_some("unmatched-input"));
        let mut levels: Vec<(String, Level)> = asked.map(|name| (name.to_owned(), Level::Warn)).collect();
        for (names, level) in
            [(&self.allow, Level::Allow), (&self.warn, Level::Warn), (&self.deny, Level::Deny)]
        {
            levels.extend(names.iter().map(|&name| (name.to_owned(), level)));
        }
        if self.deny.contains(&"all") {
            levels.retain(|(name, level)| *level != Level::Warn || self.warn.contains(&name.as_str()));
        }
        levels.sort_by_key(|(name, _)| name != "all");
        options.levels.extend(levels);
    }
}
