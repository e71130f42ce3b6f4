//! The core's imports point one way.

use std::fs;
use std::path::Path;

/// From the bottom, and then the modules on top.
const FLOORS: [&str; 8] = [
    "base",
    "value",
    "state",
    "engine",
    "io",
    "api",
    "loaded",
    "converter",
];

/// A value hands the engine its direct code through a method of `Fields`, which has to name its type.
const EXCEPTION: &str = "dyn crate::engine::direct::DirectSource";

fn check(path: &Path, higher: &[&str], found: &mut Vec<String>) {
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap() {
            check(&entry.unwrap().path(), higher, found);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let source = fs::read_to_string(path).unwrap();
        let code = source
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        let leads_up = |line: &&str| {
            higher
                .iter()
                .any(|floor| line.contains(&format!("crate::{floor}::")))
        };
        let upward = code
            .filter(leads_up)
            .filter(|line| !line.contains(EXCEPTION));
        found.extend(upward.map(|line| format!("{}: {line}", path.display())));
    }
}

#[test]
fn no_floor_imports_from_a_higher_one() {
    let (source, mut found) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        Vec::new(),
    );
    for (level, floor) in FLOORS.iter().enumerate().take(5) {
        assert!(source.join(floor).is_dir());
        check(&source.join(floor), &FLOORS[level + 1..], &mut found);
    }
    assert_eq!(found, [""; 0]);
}
