//! Builds many modules into one program, and keeps a module that does not compile from the others.

use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io, process};

use super::{Built, Runtime, remove, rustc};
use crate::import::{Module, digest};

/// How a module's record begins where it has no program.
const NO_PROGRAM: &str = "the imported source does not compile: ";

impl Runtime {
    /// What an earlier build made of the module.
    pub fn find(&self, module: &Module) -> Option<Built> {
        let record = fs::read_to_string(self.record(module)).ok()?;
        if record.starts_with(NO_PROGRAM) {
            return Some(Err(record));
        }
        let program = self.programs().join(record);
        // The time keeps the program from being pruned. It is only a hint, so a failure is no error.
        let _ = File::open(&program).ok()?.set_modified(SystemTime::now());
        Some(Ok(program))
    }

    /// Builds the modules into as few programs as their errors allow.
    pub fn build(&self, modules: &[&Module], threads: usize) -> Vec<Built> {
        let scratch = self
            .programs()
            .join(format!("{}-{}", process::id(), program_name(modules)));
        let mut batch = Batch {
            runtime: self,
            scratch: &scratch,
            threads,
            built: HashMap::new(),
        };
        let outcome = batch
            .write(modules)
            .and_then(|()| batch.build(modules))
            .and(remove(&scratch));
        let trouble = outcome
            .err()
            .map(|error| format!("cannot build in {}: {error}", scratch.display()));
        let built = |module: &&Module| {
            batch
                .built
                .remove(&module.name)
                .unwrap_or_else(|| Err(trouble.clone().unwrap_or_default()))
        };
        modules.iter().map(built).collect()
    }

    fn programs(&self) -> PathBuf {
        self.directory.join("programs")
    }

    fn record(&self, module: &Module) -> PathBuf {
        self.directory.join("modules").join(&module.name)
    }
}

fn program_name(modules: &[&Module]) -> String {
    let names: Vec<_> = modules.iter().map(|module| &module.name).collect();
    format!("p{}{}", digest(&names), env::consts::EXE_SUFFIX)
}

struct Batch<'b> {
    runtime: &'b Runtime,
    scratch: &'b Path,
    threads: usize,
    built: HashMap<String, Built>,
}

impl Batch<'_> {
    fn write(&self, modules: &[&Module]) -> io::Result<()> {
        fs::create_dir_all(self.scratch)?;
        modules.iter().try_for_each(|module| {
            fs::write(
                self.scratch.join(format!("{}.rs", module.name)),
                &module.source,
            )
        })
    }

    fn build(&mut self, modules: &[&Module]) -> io::Result<()> {
        if modules.is_empty() {
            return Ok(());
        }
        let name = program_name(modules);
        let Err(messages) = self.compile(modules, &name)? else {
            let program = self.runtime.programs().join(&name);
            fs::rename(self.scratch.join(&name), &program)?;
            return modules
                .iter()
                .try_for_each(|module| self.keep(module, &name, Ok(program.clone())));
        };
        let mut blameless = Vec::new();
        for &module in modules {
            match blame(&messages, module, modules) {
                Some(errors) => {
                    let reason = format!("{NO_PROGRAM}{errors}");
                    self.keep(module, &reason, Err(reason.clone()))?;
                }
                None => blameless.push(module),
            }
        }
        match blameless[..] {
            _ if blameless.len() < modules.len() => self.build(&blameless),
            // This is not recorded, because the cause may be the machine's: a full disk, or too little time.
            [module] => {
                self.built
                    .insert(module.name.clone(), Err(format!("{NO_PROGRAM}{messages}")));
                Ok(())
            }
            _ => modules
                .chunks(modules.len().div_ceil(2))
                .try_for_each(|half| self.build(half)),
        }
    }

    fn compile(&self, modules: &[&Module], program: &str) -> io::Result<Result<(), String>> {
        fs::write(self.scratch.join("main.rs"), main_file(modules))?;
        let size: usize = modules.iter().map(|module| module.source.len()).sum();
        let timeout = Duration::from_secs(120 + size as u64 / 1000);
        let libraries = self.runtime.directory.join("lib");
        rustc::build_program(
            self.scratch,
            &libraries,
            Path::new(program),
            self.threads,
            timeout,
        )
    }

    fn keep(&mut self, module: &Module, record: &str, built: Built) -> io::Result<()> {
        self.built.insert(module.name.clone(), built);
        let staged = self.scratch.join("record");
        fs::write(&staged, record)?;
        fs::rename(staged, self.runtime.record(module))
    }
}

/// Each module has one line, from the second on, so that an error there can be traced to it.
fn main_file(modules: &[&Module]) -> String {
    let root = |module: &&Module| {
        format!(
            "harness::Root::of::<{0}::{1}>({0:?}),\n",
            module.name, module.root_type
        )
    };
    let roots: String = modules.iter().map(root).collect();
    let declarations: String = modules
        .iter()
        .map(|module| format!("mod {};\n", module.name))
        .collect();
    format!(
        "static ROOTS: &[harness::Root] = &[\n{roots}];\nfn main() {{ harness::serve(ROOTS) }}\n{declarations}"
    )
}

/// The compiler's errors in one module, with the first in a paragraph of its own.
fn blame(messages: &str, module: &Module, modules: &[&Module]) -> Option<String> {
    let line = modules.iter().position(|other| other.name == module.name)? + 2;
    let (file, root) = (format!("{}.rs:", module.name), format!("main.rs:{line}:"));
    let errors = messages
        .lines()
        .filter_map(|message| message.strip_prefix(&file).or(message.strip_prefix(&root)));
    let errors: Vec<_> = errors.filter(|message| message.contains("error")).collect();
    let (first, rest) = errors.split_first()?;
    Some(format!("{first}\n\n{}", rest.join("\n")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_that_does_not_compile_spares_the_others() {
        let module = |body: &str| {
            Module::new(
                format!("#[derive(dfdl_core::Dfdl)]\npub struct Root {{ {body} }}"),
                "Root".into(),
            )
        };
        let modules = [
            module("a: u8"),
            module("a: Missing"),
            module("#[dfdl(lenght = 1)] a: u8"),
            module("b: String"),
        ];
        let runtime = Runtime::prepare(false).unwrap();
        let built = runtime.build(&modules.each_ref(), 1);
        assert_eq!(built[0], built[3]);
        assert!(built[0].as_ref().unwrap().is_file());
        assert!(built[1].as_ref().unwrap_err().contains("Missing"));
        assert!(built[2].as_ref().unwrap_err().contains("lenght"));
        for (module, built) in modules.iter().zip(built) {
            assert_eq!(runtime.find(module), Some(built));
        }
    }
}
