//! How an elementary item is stored, from its picture and its usage.

use crate::edited::{Edited, edited};
use crate::entry::{Entry, Sign, Usage};
use crate::error::{Error, Result, Warnings};
use crate::picture::{self, Category, Digits, Picture};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Text {
        is_justified: bool,
    },
    /// A digit in each character. The sign counts only if the digits are signed.
    Zoned(Digits, Sign),
    Edited(Edited),
    Packed(Digits),
    Binary {
        digits: Digits,
        is_native: bool,
    },
    Float,
    Bytes,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Storage {
    pub form: Form,
    pub size: u64,
    /// Whether its characters are UTF-16.
    pub is_national: bool,
}

/// The clauses that an item takes from the groups that hold it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inherited {
    usage: Option<Usage>,
    sign: Option<Sign>,
    pub is_synchronized: bool,
}

impl Inherited {
    pub fn with(self, entry: &Entry) -> Self {
        Self {
            usage: entry.usage.or(self.usage),
            sign: entry.sign.or(self.sign),
            is_synchronized: entry.is_synchronized || self.is_synchronized,
        }
    }
}

impl Storage {
    pub const TEXT: Form = Form::Text {
        is_justified: false,
    };

    pub fn new(form: Form, size: u64) -> Self {
        Self {
            form,
            size,
            is_national: false,
        }
    }

    pub fn of(
        entry: &Entry,
        clauses: Inherited,
        decimal_comma: bool,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let fixed = match clauses.usage {
            Some(Usage::Float) => Some(Self::new(Form::Float, 4)),
            Some(Usage::Double) => Some(Self::new(Form::Float, 8)),
            Some(Usage::Index | Usage::Pointer) => Some(Self::new(Form::Bytes, 4)),
            _ => None,
        };
        let (text, place) = match (fixed, &entry.picture) {
            (Some(storage), None) => return Ok(storage),
            (None, Some((text, place))) => (text, *place),
            (Some(_), Some((_, place))) => {
                return Err(Error::invalid(
                    *place,
                    "an item of this usage has no picture",
                ));
            }
            (None, None) => {
                return Err(Error::invalid(
                    entry.place,
                    "the item has no picture, and no items below it",
                ));
            }
        };
        let picture =
            Picture::parse(text, decimal_comma).map_err(|cause| Error::invalid(place, cause))?;
        if picture.has("GU") {
            return Err(Error::unsupported(place, "a picture with `G` or `U`"));
        }
        let mut warn = |message: &str| warnings.push((place, message.to_owned()));
        let category = picture.category();
        let digits = (category == Category::Numeric)
            .then(|| picture::digits(&picture.symbols()))
            .flatten();
        match (clauses.usage, digits) {
            (Some(Usage::Packed), Some(digits)) => {
                return Ok(Self::new(
                    Form::Packed(digits),
                    u64::from(digits.count / 2 + 1),
                ));
            }
            (Some(usage @ (Usage::Binary | Usage::Native)), Some(digits)) => {
                let size = match digits.count {
                    ..=4 => 2,
                    5..=9 => 4,
                    10..=18 => 8,
                    count => {
                        warn(
                            "IBM's binary numbers have at most 18 digits; this one takes the fewest bytes that hold it with a sign",
                        );
                        u64::from(10_u128.pow(count).ilog2() + 2).div_ceil(8)
                    }
                };
                let is_native = usage == Usage::Native;
                return Ok(Self::new(Form::Binary { digits, is_native }, size));
            }
            (Some(Usage::Packed | Usage::Binary | Usage::Native), None) => {
                return Err(Error::invalid(
                    place,
                    "the picture of a computational item may have only `9`, `S`, `V` and `P`",
                ));
            }
            _ => {}
        }

        let is_national = picture.has("N") || clauses.usage == Some(Usage::National);
        let (mut positions, sign) = (picture.positions(), clauses.sign.unwrap_or_default());
        let form = match (category, digits) {
            (Category::Text, _) => Form::Text {
                is_justified: entry.is_justified,
            },
            (_, Some(mut digits)) if !entry.is_blank_when_zero => {
                if entry.sign.is_some() && !digits.is_signed {
                    warn("`SIGN` needs an `S` in the picture; the number is read as signed");
                    digits.is_signed = true;
                }
                if is_national && digits.is_signed && !sign.is_separate {
                    return Err(Error::invalid(
                        place,
                        "a signed national number needs `SIGN SEPARATE`",
                    ));
                }
                positions += u64::from(digits.is_signed && sign.is_separate);
                Form::Zoned(digits, sign)
            }
            _ if picture.has("S") => {
                warn(
                    "`S` cannot be used with editing or `BLANK WHEN ZERO`; the item is read as text",
                );
                positions += u64::from(sign.is_separate);
                Self::TEXT
            }
            _ => edited(&picture.symbols(), entry.is_blank_when_zero)
                .map_or(Self::TEXT, Form::Edited),
        };
        Ok(Self {
            form,
            size: positions * if is_national { 2 } else { 1 },
            is_national,
        })
    }

    /// The boundary that `SYNCHRONIZED` puts it on. IBM's is 4 even for a binary number of 8 bytes.
    pub fn boundary(&self) -> u64 {
        match self.form {
            Form::Binary { .. } | Form::Bytes => self.size.min(4),
            Form::Float => self.size,
            _ => 1,
        }
    }

    pub fn digits(&self) -> Option<Digits> {
        match self.form {
            Form::Zoned(digits, _) | Form::Packed(digits) | Form::Binary { digits, .. } => {
                Some(digits)
            }
            Form::Edited(ref edited) => Some(edited.digits),
            Form::Text { .. } | Form::Float | Form::Bytes => None,
        }
    }

    /// Whether it is all characters of the data's encoding.
    pub fn is_display(&self) -> bool {
        matches!(
            self.form,
            Form::Text { .. } | Form::Zoned(..) | Form::Edited(_)
        ) && !self.is_national
    }

    /// How many characters it has.
    pub fn length(&self) -> usize {
        (self.size / if self.is_national { 2 } else { 1 }) as usize
    }
}
