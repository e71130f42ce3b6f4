//! Reading the value of a property, and what it refers to.

use dfdl_model::plan::BinaryNumberRep;
use dfdl_model::property::{Applies, Property, Setting, ValueKind};
use dfdl_model::value::SimpleType;

use super::entry::{Entry, Text, Value};
use super::{Attributes, Placement, Reader, Referent, advice};
use crate::model::sized_integer;

/// What a word stands for as a `prefix_length_type` or a `rep_type`, if that is no format.
fn built_in_type(word: &str) -> Option<Referent<'static>> {
    match word {
        "leb128" => Some(Referent::Special(
            SimpleType::UnsignedLong,
            BinaryNumberRep::Leb128,
        )),
        "zigzag" => Some(Referent::Special(SimpleType::Long, BinaryNumberRep::Zigzag)),
        "rdw" => Some(Referent::Special(
            SimpleType::UnsignedShort,
            BinaryNumberRep::Rdw,
        )),
        _ => sized_integer(word).map(Referent::Integer),
    }
}

pub fn is_built_in_type(word: &str) -> bool {
    built_in_type(word).is_some()
}

impl<'p> Reader<'p> {
    pub(super) fn property(
        &mut self,
        property: Property,
        entry: &'p Entry,
        into: &mut Attributes<'p>,
    ) {
        let Some(Setting { value, origin }) = self.property_value(property, entry) else {
            return;
        };
        if into.properties.set(property, value, origin).is_some() {
            self.report.error_at(
                entry.key.span(),
                format!("`{}` is given twice", property.key()),
            );
        }
    }

    fn property_value(&mut self, property: Property, entry: &'p Entry) -> Option<Setting<'p>> {
        if let Some(meant) = unbraced_expression(property, &entry.value) {
            return self.expected(entry, &format!("{} = \"{meant}\"", entry.name));
        }
        match (property, &entry.value) {
            (Property::HiddenGroupRef, _) => {
                self.report.error_at(
                    entry.key.span(),
                    "a hidden group is a `group` field of type `Hidden<T>`",
                );
                None
            }
            (Property::Layer, Value::Nested(_)) => self.user_layer(entry),
            (Property::EscapeSchemeRef, Value::Text(none)) if none.text.is_empty() => {
                Some(self.setting(none))
            }
            (Property::EscapeSchemeRef | Property::PrefixLengthType | Property::RepType, _) => {
                self.reference(property, entry)
            }
            // A schema cannot have the words that the standard lacks.
            (Property::BinaryNumberRep, _) => {
                let setting = self.text(entry)?;
                let word = Setting {
                    value: property.normalize(setting.value),
                    ..setting
                };
                self.keyword::<BinaryNumberRep>(word, "a value of `binaryNumberRep`")
                    .map(|_| word)
            }

            _ => {
                let mut setting = match &entry.value {
                    Value::Text(text)
                        if matches!(
                            property.info().kind,
                            ValueKind::Literal | ValueKind::Literals
                        ) =>
                    {
                        self.setting(text)
                    }
                    _ => self.text(entry)?,
                };
                if matches!(property.info().kind, ValueKind::Words(words) if words.contains(&"yes"))
                {
                    setting.value = match setting.value {
                        "true" => "yes",
                        "false" => "no",
                        word => word,
                    };
                }
                let checked = (property.check_value(setting.value))
                    .and_then(|()| property.check_whitespace(setting.value));
                checked
                    .map_err(|message| self.report.error(setting.origin, message))
                    .ok()?;
                Some(setting)
            }
        }
    }

    fn reference(&mut self, property: Property, entry: &'p Entry) -> Option<Setting<'p>> {
        let is_scheme = property == Property::EscapeSchemeRef;
        let built_in = match &entry.value {
            Value::Code(code) if !is_scheme => built_in_type(&code.to_string()),
            Value::Text(word) if !is_scheme => built_in_type(&word.text),
            _ => None,
        };
        let referent = match built_in {
            Some(referent) => referent,
            None if is_scheme => {
                let scheme = self.format(entry, Placement::ESCAPE_SCHEME)?;
                self.check_properties(&scheme, Applies::ESCAPE_SCHEME, "an escape scheme");
                Referent::Format(scheme)
            }
            None => Referent::Format(self.format(entry, Placement::SIMPLE_TYPE)?),
        };
        let origin = self.report.origin(entry.value_span());
        self.referents.push((origin, referent));
        Some(Setting {
            value: property.name(),
            origin,
        })
    }

    /// `layer(name = "prefix:name", with = path)`
    fn user_layer(&mut self, entry: &'p Entry) -> Option<Setting<'p>> {
        let (name, item) = self.user_item(entry)?;
        self.layers.push((name.origin, item));
        Some(name)
    }
}

/// The expression that was meant, where a count or an expression is written as Rust or with no braces.
fn unbraced_expression(property: Property, value: &Value) -> Option<String> {
    let info = property.info();
    let code = match (info.kind, value) {
        (ValueKind::Count | ValueKind::Expression, _) if !info.computable => return None,
        (ValueKind::Count | ValueKind::Expression, Value::Code(code)) => code.clone(),
        (ValueKind::Expression, Value::Text(Text { text, .. }))
            if text
                .chars()
                .all(|it| it.is_ascii_alphanumeric() || "_./".contains(it)) =>
        {
            text.parse().ok()?
        }
        _ => return None,
    };
    // A Rust constant is no field, and an attribute cannot read it.
    advice::expression(code)
        .filter(|meant| meant.contains(char::is_lowercase) || !meant.contains(char::is_uppercase))
}
