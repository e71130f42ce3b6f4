use super::*;
use crate::plan::{Variable, name_key};

const fn named(name: &'static str) -> Assignment<'static> {
    Assignment {
        name,
        key: name_key(name),
        value: None,
    }
}

const fn integer(name: &'static str, namespace: &'static str, external: bool) -> Variable<'static> {
    let direction = ParseUnparsePolicy::Both;
    Variable {
        initial: named(name),
        namespace,
        ty: SimpleType::Int,
        external,
        direction,
    }
}

static SIZE: Variable = integer("a:size", "urn:a", true);
static OTHER_SIZE: Variable = integer("b:size", "urn:b", false);
static ORDER: Assignment = named("dfdl:byteOrder");

fn with_size(unparsing: bool, default: Option<i128>) -> Variables {
    let mut variables = Variables::new(unparsing);
    variables.define(&SIZE, default.map(Value::Int)).unwrap();
    variables
}

fn read(variables: &Variables, variable: &Assignment) -> Result<String, FaultKind> {
    let value = variables.read(variable.name, variable.key);
    value
        .map(|value| value.to_string())
        .map_err(|fault| fault.kind)
}

fn set(
    variables: &mut Variables,
    variable: &'static Assignment,
    text: &str,
) -> Result<(), FaultKind> {
    let value = Ok(Value::Str(text.into()));
    variables.set(variable, value).map_err(|fault| fault.kind)
}

#[test]
fn an_instance_is_written_once_and_never_changed_after_a_read() {
    let (mut variables, size) = (with_size(false, Some(1)), &SIZE.initial);
    let start = variables.checkpoint();
    assert_eq!(set(&mut variables, size, "02"), Ok(()));
    assert_eq!(set(&mut variables, size, "3"), Err(FaultKind::Schema));
    assert_eq!(read(&variables, size).unwrap(), "2");
    variables.restore(start);
    assert_eq!(read(&variables, size).unwrap(), "1");
    assert_eq!(set(&mut variables, size, "3"), Err(FaultKind::Schema));
    assert_eq!(set(&mut variables, size, "1"), Ok(()));
    variables.restore(start);
    assert_eq!(set(&mut variables, size, "x"), Err(FaultKind::Processing));
    assert_eq!(set(&mut variables, size, "3"), Ok(()));
}

#[test]
fn a_predefined_variable_obeys_the_same_rules() {
    let mut variables = Variables::new(false);
    let start = variables.checkpoint();
    assert_eq!(read(&variables, &ORDER).unwrap(), "bigEndian");
    assert_eq!(
        set(&mut variables, &ORDER, "littleEndian"),
        Err(FaultKind::Schema)
    );
    variables.restore(start);
    set(&mut variables, &ORDER, "littleEndian").unwrap();
    assert_eq!(read(&variables, &ORDER).unwrap(), "littleEndian");
}

#[test]
fn a_new_instance_takes_the_defined_default_and_leaves_nothing_behind() {
    let (mut variables, size) = (with_size(false, Some(1)), &SIZE.initial);
    set(&mut variables, size, "2").unwrap();
    variables
        .push_instance(size, Some(Ok(Value::Int(3))))
        .unwrap();
    let inside = variables.checkpoint();
    variables.push_instance(size, None).unwrap();
    assert_eq!(read(&variables, size).unwrap(), "1");
    variables.restore(inside);
    assert_eq!(read(&variables, size).unwrap(), "3");
    variables.pop_instance(size.key);
    assert_eq!(read(&variables, size).unwrap(), "2");
    assert!(variables.scoped.is_empty());
}

#[test]
fn the_unparser_learns_a_later_value_in_the_next_pass() {
    let size = &SIZE.initial;
    assert_eq!(read(&with_size(false, None), size), Err(FaultKind::Schema));
    let mut variables = with_size(true, None);
    let start = variables.checkpoint();
    for known in [false, true] {
        variables.restore(start);
        for value in ["4", "5"] {
            variables.push_instance(size, None).unwrap();
            let expected = known.then(|| value.to_owned()).ok_or(FaultKind::Pending);
            assert_eq!(read(&variables, size), expected);
            set(&mut variables, size, value).unwrap();
            variables.pop_instance(size.key);
        }
        assert_eq!(variables.known(), 2);
    }
}

#[test]
fn external_values_find_their_variable_by_any_form_of_name() {
    for name in ["size", "a:size", "{urn:a}size"] {
        let mut variables = Variables::new(false);
        variables.bind_external(name, "7");
        variables.bind_external("byteOrder", "littleEndian");
        assert_eq!(variables.unused_binding(), Some(name));
        variables.define(&SIZE, Some(Value::Int(1))).unwrap();
        assert_eq!(variables.unused_binding(), None);
        assert_eq!(read(&variables, &SIZE.initial).unwrap(), "7");
        assert_eq!(read(&variables, &ORDER).unwrap(), "littleEndian");
    }
}

#[test]
fn a_wrong_external_value_is_refused() {
    for (name, value, cause) in [
        ("a:size", "x", "external value"),
        ("size", "1", "could be"),
        ("b:size", "1", "not external"),
    ] {
        let mut variables = Variables::new(false);
        variables.bind_external(name, value);
        let defined = variables
            .define(&SIZE, None)
            .and_then(|()| variables.define(&OTHER_SIZE, None));
        assert!(defined.unwrap_err().message.contains(cause), "{name}");
    }
}

#[test]
fn each_of_many_variables_is_found() {
    let names: Vec<_> = (0..700).map(|number| format!("v{number}")).collect();
    let mut variables = Variables::new(false);
    for (number, name) in (0..).zip(&names) {
        let key = name_key(name);
        assert!(!variables.is_defined(key));
        let initial = Assignment {
            name,
            key,
            value: None,
        };
        let variable = Variable { initial, ..SIZE };
        variables
            .define(&variable, Some(Value::Int(number)))
            .unwrap();
    }
    for name in &names {
        let value = variables.read(name, name_key(name)).unwrap();
        assert_eq!(format!("v{value}"), *name);
    }
}
