//! The flags that every command has, which are Daffodil's where those apply.

use std::path::PathBuf;

use clap::Args;

use super::{Defaults, Stop};
use crate::{Limits, Options};

#[derive(Args)]
#[command(about = None, long_about = None)]
pub(super) struct Settings {
    /// Check facets and occurrence bounds. MODE is on or off; limited, daffodil and xerces mean on
    #[arg(short = 'V', long, value_name = "MODE", num_args = 0..=1, default_missing_value = "on")]
    validate: Option<PathBuf>,
    /// Give an external variable a value
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = binding)]
    variables: Vec<(String, String)>,
    /// Refuse unread bytes inside a length, and a bad optional value that a later element takes
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    strict_parse: Option<bool>,
    /// List each element that the parser tries, on standard error
    #[arg(short, long)]
    trace: bool,
    /// Change a limit: depth, empty_occurrences, backtracking, members, regex_steps, digits, exponent,
    /// decompressed_size, computed_size, output_size or stream_buffer
    #[arg(long = "limit", value_name = "NAME=NUMBER", value_parser = binding)]
    limits: Vec<(String, String)>,
}

/// Splits at the first `=` that is not in the namespace of `{namespace}name`.
fn binding(text: &str) -> Result<(String, String), &'static str> {
    let name_start = text
        .find('}')
        .filter(|_| text.starts_with('{'))
        .unwrap_or(0);
    let equals = name_start + text[name_start..].find('=').ok_or("it has no `=`")?;
    Ok((text[..equals].to_owned(), text[equals + 1..].to_owned()))
}

impl Settings {
    /// The options that the flags ask for, or what is wrong with them.
    pub fn options(
        &mut self,
        inputs: &mut Vec<PathBuf>,
        defaults: &Defaults,
    ) -> Result<Options, Stop> {
        let mut options = Options::new()
            .validate(self.validates(inputs).map_err(Stop::Usage)?)
            .limits(self.limits().map_err(Stop::Usage)?);
        options = match self.strict_parse {
            Some(strict) => options.strict_parse(strict),
            None => options.strict_findings(defaults.warns_of_doubtful_data),
        };
        for (name, value) in defaults.variables.iter().chain(&self.variables) {
            options = options.variable(name, value);
        }
        Ok(if self.trace {
            options.trace(super::terminal::say)
        } else {
            options
        })
    }

    /// In `-V data.csv`, what follows the flag is an input.
    fn validates(&mut self, inputs: &mut Vec<PathBuf>) -> Result<bool, String> {
        let Some(mode) = self.validate.take() else {
            return Ok(false);
        };
        match mode.to_str() {
            Some("off") => return Ok(false),
            Some("on" | "limited" | "daffodil" | "xerces") => {}
            _ if inputs.is_empty() || mode.exists() => inputs.insert(0, mode),
            _ => {
                return Err(format!(
                    "`{}` is not a validation mode; use on or off",
                    mode.display()
                ));
            }
        }
        Ok(true)
    }

    fn limits(&self) -> Result<Limits, String> {
        let mut limits = Limits::default();
        for (name, number) in &self.limits {
            (limits.set(name, number)).map_err(|why| format!("{why}; --help lists the limits"))?;
        }
        Ok(limits)
    }
}
