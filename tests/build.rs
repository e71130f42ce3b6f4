//! Makes two tests of each recipe in the cookbook: one on the engine, and one with direct code.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const PAGE: &str = "../docs/cookbook.md";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={PAGE}");
    let (page, mut tests) = (fs::read_to_string(PAGE)?, String::new());
    for (tier, is_direct) in [("engine", false), ("direct", true)] {
        writeln!(tests, "mod {tier} {{")?;
        let (mut name, mut in_recipe) = (String::new(), false);
        for line in page.lines() {
            match line {
                "```rust" => writeln!(
                    tests,
                    "#[test] fn {name}() -> Result<(), dfdl_core::Error> {{"
                )?,
                "```" if in_recipe => writeln!(tests, "}}")?,
                _ if in_recipe => writeln!(tests, "{}", line.trim_start_matches("# "))?,
                _ if line.starts_with("## ") => {
                    name = line[3..]
                        .to_lowercase()
                        .replace(|it: char| !it.is_alphanumeric(), "_")
                }
                _ => {}
            }
            if line.starts_with("#[derive(Dfdl,") || line == "#[derive(Dfdl)]" {
                writeln!(tests, "#[dfdl(direct = {is_direct})]")?;
            }
            in_recipe = line == "```rust" || in_recipe && line != "```";
        }
        writeln!(tests, "}}")?;
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("cookbook.rs"),
        tests,
    )?)
}
