//! Values that the caller gives to external variables (section 7.7.1).

use std::cell::Cell;

/// The bindings, in the order in which they were made.
#[derive(Default)]
pub(super) struct Bindings(Vec<Binding>);

struct Binding {
    name: String,
    value: String,
    used: Cell<bool>,
}

fn local(spelling: &str) -> &str {
    spelling.rsplit(':').next().unwrap_or(spelling)
}

/// Whether `local`, `prefix:local` or `{uri}local` names a variable.
pub(super) fn names(name: &str, spelling: &str, namespace: &str) -> bool {
    match name.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some(parts) => parts == (namespace, local(spelling)),
        None => name == spelling || name == local(spelling),
    }
}

impl Bindings {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, name: &str, value: &str) {
        self.0.push(Binding {
            name: name.to_owned(),
            value: value.to_owned(),
            used: Cell::new(false),
        });
    }

    /// The name and the value of the last binding of a variable. All its bindings count as used.
    pub fn take(&self, spelling: &str, namespace: &str) -> Option<(&str, &str)> {
        let mut last = None;
        for binding in self
            .0
            .iter()
            .filter(|binding| names(&binding.name, spelling, namespace))
        {
            binding.used.set(true);
            last = Some((binding.name.as_str(), binding.value.as_str()));
        }
        last
    }

    pub fn unused(&self) -> Option<&str> {
        let unused = self.0.iter().find(|binding| !binding.used.get());
        unused.map(|binding| binding.name.as_str())
    }
}
