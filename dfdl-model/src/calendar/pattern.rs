//! The syntax of `calendarPattern` (section 13.11.1).

use crate::value::SimpleType;

/// The most digits in a fraction of a second.
pub const FRACTION_DIGITS: usize = 9;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Literal(String),
    Field(Field),
}

/// A run of one pattern letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub symbol: Symbol,
    pub count: usize,
}

macro_rules! symbols {
    ($($variant:ident $letter:literal),*) => {
        /// The letters of table 40: those of dates, of times and of zones, and then `I`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Symbol { $($variant),* }

        impl Symbol {
            pub const COUNT: usize = [$($letter),*].len();

            fn from_letter(letter: char) -> Option<Self> {
                match letter {
                    $($letter => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

symbols! {
    Era 'G', YearOfEra 'y', Year 'u', WeekYear 'Y', Month 'M', Day 'd', Weekday 'E', LocalWeekday 'e',
    DayOfYear 'D', WeekdayInMonth 'F', WeekOfYear 'w', WeekOfMonth 'W',
    HalfDay 'a', Hour1To12 'h', Hour0To23 'H', Hour1To24 'k', Hour0To11 'K', Minute 'm', Second 's', Fraction 'S',
    ZoneSpecific 'z', ZoneBasic 'Z', ZoneGmt 'O', ZoneGeneric 'v', ZoneId 'V', ZoneIso 'x', ZoneIsoOrZ 'X',
    Iso8601 'I'
}

impl Symbol {
    pub fn is_date(self) -> bool {
        self < Self::HalfDay
    }

    pub fn is_time(self) -> bool {
        (Self::HalfDay..Self::ZoneSpecific).contains(&self)
    }

    pub fn is_zone(self) -> bool {
        (Self::ZoneSpecific..Self::Iso8601).contains(&self)
    }
}

impl Field {
    /// Whether it stands for a word of `calendarLanguage`.
    pub fn is_word(self) -> bool {
        match self.symbol {
            Symbol::Era | Symbol::Weekday | Symbol::HalfDay => true,
            Symbol::Month | Symbol::LocalWeekday => self.count > 2,
            _ => false,
        }
    }

    pub fn is_numeric(self) -> bool {
        self.symbol < Symbol::ZoneSpecific && !self.is_word()
    }

    /// Whether it is a year without its century.
    pub fn is_short_year(self) -> bool {
        matches!(self.symbol, Symbol::YearOfEra | Symbol::WeekYear) && self.count == 2
    }

    /// Whether it is a year with its century, which the data may still leave out.
    pub fn is_long_year(self) -> bool {
        matches!(self.symbol, Symbol::YearOfEra | Symbol::WeekYear) && self.count > 2
    }
}

impl Part {
    pub fn field(&self) -> Option<Field> {
        match self {
            Self::Field(field) => Some(*field),
            Self::Literal(_) => None,
        }
    }
}

/// The parts of a pattern for `ty`. The error says what is wrong with it.
pub fn parse_pattern(pattern: &str, ty: SimpleType) -> Result<Vec<Part>, String> {
    let mut parts = Vec::new();
    let mut quoted = false;
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\'' && characters.next_if_eq(&'\'').is_none() {
            quoted = !quoted;
        } else if character.is_ascii_alphabetic() && !quoted {
            let count = 1 + std::iter::from_fn(|| characters.next_if_eq(&character)).count();
            parts.push(Part::Field(field(character, count, ty)?));
        } else if let Some(Part::Literal(text)) = parts.last_mut() {
            text.push(character);
        } else {
            parts.push(Part::Literal(character.into()));
        }
    }
    let fields: Vec<Field> = parts.iter().filter_map(Part::field).collect();
    if quoted {
        Err("a quotation is not closed".into())
    } else if fields.is_empty() {
        Err("it has no pattern letters".into())
    } else if fields.len() > 1 && fields.iter().any(|field| field.symbol == Symbol::Iso8601) {
        Err("`I` cannot stand with other pattern letters".into())
    } else {
        Ok(parts)
    }
}

fn field(letter: char, count: usize, ty: SimpleType) -> Result<Field, String> {
    let Some(symbol) = Symbol::from_letter(letter) else {
        return Err(format!(
            "`{letter}` is not a pattern letter; put it in single quotes if it is text"
        ));
    };
    if symbol.is_date() && ty == SimpleType::Time || symbol.is_time() && ty == SimpleType::Date {
        return Err(format!("an {ty} has nothing for the letter `{letter}`"));
    }
    let most = match symbol {
        Symbol::Fraction => FRACTION_DIGITS,
        Symbol::Iso8601 => 1,
        _ if symbol.is_zone() => 5,
        _ => usize::MAX,
    };
    if count > most {
        return Err(format!(
            "the letter `{letter}` stands {count} times in a row, and {most} is the most"
        ));
    }
    Ok(Field { symbol, count })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_make_text() {
        let hour = Part::Field(Field {
            symbol: Symbol::Hour1To12,
            count: 2,
        });
        let parts = parse_pattern("''hh 'o''clock'", SimpleType::Time).unwrap();
        assert_eq!(
            parts,
            [
                Part::Literal("'".into()),
                hour,
                Part::Literal(" o'clock".into())
            ]
        );
    }

    #[test]
    fn mistakes_are_named() {
        for (pattern, ty, cause) in [
            ("", SimpleType::Date, "no pattern letters"),
            ("'yyyy'.", SimpleType::Date, "no pattern letters"),
            ("yyyy 'at", SimpleType::Date, "not closed"),
            ("Q yyyy", SimpleType::Date, "not a pattern letter"),
            ("yyyy HH", SimpleType::Date, "`H`"),
            ("yyyy HH", SimpleType::Time, "`y`"),
            ("I yyyy", SimpleType::DateTime, "`I`"),
            ("ss.SSSSSSSSSS", SimpleType::Time, "9 is the most"),
        ] {
            assert!(
                parse_pattern(pattern, ty).unwrap_err().contains(cause),
                "{pattern}"
            );
        }
    }
}
