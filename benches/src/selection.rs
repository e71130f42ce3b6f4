//! Which rows the command line asks for.

/// The arguments after `cargo bench --`.
pub struct Selection {
    filters: Vec<String>,
    flags: Vec<String>,
    /// With `--profile`, only our side of each row runs, for some seconds.
    pub profiling: bool,
}

impl Selection {
    /// Ends the process unless `cargo bench` started it, since `cargo test --all-targets` does too.
    pub fn from_arguments() -> Self {
        let (flags, filters): (Vec<_>, _) = std::env::args()
            .skip(1)
            .partition(|word| word.starts_with('-'));
        if !flags.iter().any(|flag| flag == "--bench") {
            std::process::exit(0);
        }
        Self {
            filters,
            profiling: flags.iter().any(|flag| flag == "--profile"),
            flags,
        }
    }

    /// The value of a flag that is written `name=value`.
    pub fn value(&self, name: &str) -> Option<&str> {
        let mut flags = self.flags.iter();
        flags.find_map(|flag| flag.strip_prefix(name)?.strip_prefix('='))
    }

    /// Whether a filter is `name`, or some consecutive parts of it between slashes.
    pub fn has(&self, name: &str) -> bool {
        let selects = |filter: &String| {
            format!("/{name}/").contains(&format!("/{}/", filter.trim_matches('/')))
        };
        self.filters.is_empty() || self.filters.iter().any(selects)
    }

    /// Whether any of the rows `group/row` is selected.
    pub fn has_any(&self, group: &str, rows: &[&str]) -> bool {
        rows.iter().any(|row| self.has(&format!("{group}/{row}")))
    }
}
