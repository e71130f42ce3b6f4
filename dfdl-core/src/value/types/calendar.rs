//! Dates and times whose zone offset is optional. No other module knows `chrono`.

use std::fmt;
use std::str::FromStr;

use chrono::{Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Timelike, Utc};
use dfdl_model::value::{Moment, SimpleType, Value, parse_lexical};

use crate::base::fault::Fault;
use crate::value::native::{FromValue, ToValue};

const NANOSECONDS: u32 = 1_000_000_000;

/// The reason why a text is not a [`Date`], a [`Time`] or a [`DateTime`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidCalendar(String);

impl fmt::Display for InvalidCalendar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for InvalidCalendar {}

/// One of chrono's types with no zone.
trait Local: Sized {
    fn of(moment: &Moment) -> Option<Self>;

    fn moment(&self) -> Moment;
}

impl Local for NaiveDate {
    #[inline]
    fn of(moment: &Moment) -> Option<Self> {
        Self::from_ymd_opt(moment.year, moment.month.into(), moment.day.into())
    }

    #[inline]
    fn moment(&self) -> Moment {
        Moment {
            year: self.year(),
            month: self.month() as u8,
            day: self.day() as u8,
            ..Moment::EPOCH
        }
    }
}

impl Local for NaiveTime {
    #[inline]
    fn of(moment: &Moment) -> Option<Self> {
        let [hour, minute, second] = [moment.hour, moment.minute, moment.second].map(u32::from);
        Self::from_hms_nano_opt(hour, minute, second, moment.nanosecond)
    }

    /// A leap second, which XSD lacks, gives a moment that is not valid.
    #[inline]
    fn moment(&self) -> Moment {
        Moment {
            hour: self.hour() as u8,
            minute: self.minute() as u8,
            second: (self.second() + self.nanosecond() / NANOSECONDS) as u8,
            nanosecond: self.nanosecond() % NANOSECONDS,
            ..Moment::EPOCH
        }
    }
}

impl Local for NaiveDateTime {
    #[inline]
    fn of(moment: &Moment) -> Option<Self> {
        Some(NaiveDate::of(moment)?.and_time(NaiveTime::of(moment)?))
    }

    #[inline]
    fn moment(&self) -> Moment {
        let Moment {
            year, month, day, ..
        } = self.date().moment();
        Moment {
            year,
            month,
            day,
            ..self.time().moment()
        }
    }
}

#[inline]
fn split<T: Local>(value: &Value<'_>) -> Result<(T, Option<FixedOffset>), Fault> {
    let (Value::Date(moment) | Value::Time(moment) | Value::DateTime(moment)) = value else {
        return Err(Fault::processing("expected a date or a time"));
    };
    let out_of_range = || Fault::processing("the date or time is out of range for its Rust type");
    let offset = moment
        .offset
        .map(|east| FixedOffset::east_opt(east).ok_or_else(out_of_range));
    Ok((T::of(moment).ok_or_else(out_of_range)?, offset.transpose()?))
}

macro_rules! calendars {
    ($($(#[$doc:meta])* $name:ident { $field:ident: $local:ident })*) => {$(
        $(#[$doc])*
        ///
        /// `Display` and `FromStr` use the lexical form of XSD.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name {
            /// What a calendar or a clock in the zone shows.
            pub $field: $local,
            /// The zone's offset from UTC, if the data or the format gives one.
            pub offset: Option<FixedOffset>,
        }

        impl From<$local> for $name {
            fn from($field: $local) -> Self {
                Self { $field, offset: None }
            }
        }

        impl ToValue for $name {
            #[inline]
            fn to_value(&self) -> Value<'_> {
                let offset = self.offset.map(|offset| offset.local_minus_utc());
                Value::$name(Moment { offset, ..self.$field.moment() })
            }
        }

        impl FromValue<'_> for $name {
            #[inline]
            fn from_value(value: Value<'_>) -> Result<Self, Fault> {
                split(&value).map(|($field, offset)| Self { $field, offset })
            }

            fn placeholder() -> Self {
                Self::default()
            }
        }

        impl ToValue for $local {
            #[inline]
            fn to_value(&self) -> Value<'_> {
                Value::$name(self.moment())
            }
        }

        impl FromValue<'_> for $local {
            #[inline]
            fn from_value(value: Value<'_>) -> Result<Self, Fault> {
                match split(&value)? {
                    (local, None) => Ok(local),
                    _ => Err(Fault::processing(concat!(
                        "`", stringify!($local), "` cannot hold the zone offset; use `dfdl_core::",
                        stringify!($name), "`"
                    ))),
                }
            }

            fn placeholder() -> Self {
                Self::default()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.to_value().fmt(out)
            }
        }

        impl FromStr for $name {
            type Err = InvalidCalendar;

            fn from_str(text: &str) -> Result<Self, InvalidCalendar> {
                let value = parse_lexical(SimpleType::$name, text)
                    .map_err(|reason| InvalidCalendar(reason.to_string()))?;
                Self::from_value(value).map_err(|fault| InvalidCalendar(fault.message.into_owned()))
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )*};
}

calendars! {
    /// An `xs:date`.
    Date { date: NaiveDate }
    /// An `xs:time`.
    Time { time: NaiveTime }
    /// An `xs:dateTime`.
    DateTime { date_time: NaiveDateTime }
}

impl From<chrono::DateTime<FixedOffset>> for DateTime {
    fn from(zoned: chrono::DateTime<FixedOffset>) -> Self {
        Self {
            date_time: zoned.naive_local(),
            offset: Some(*zoned.offset()),
        }
    }
}

impl ToValue for chrono::DateTime<FixedOffset> {
    fn to_value(&self) -> Value<'_> {
        DateTime::from(*self).to_value().into_owned()
    }
}

impl FromValue<'_> for chrono::DateTime<FixedOffset> {
    fn from_value(value: Value<'_>) -> Result<Self, Fault> {
        let (local, offset) = split::<NaiveDateTime>(&value)?;
        offset
            .and_then(|offset| local.and_local_timezone(offset).single())
            .ok_or_else(|| {
                Fault::processing(
                    "chrono's `DateTime` needs a zone offset; use `dfdl_core::DateTime`",
                )
            })
    }

    fn placeholder() -> Self {
        Self::default()
    }
}

impl ToValue for chrono::DateTime<Utc> {
    fn to_value(&self) -> Value<'_> {
        self.fixed_offset().to_value().into_owned()
    }
}

impl FromValue<'_> for chrono::DateTime<Utc> {
    fn from_value(value: Value<'_>) -> Result<Self, Fault> {
        chrono::DateTime::<FixedOffset>::from_value(value).map(|zoned| zoned.to_utc())
    }

    fn placeholder() -> Self {
        Self::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_survives_the_round_trip() {
        for text in ["2024-02-29T23:59:59.25-05:30", "0001-01-01T00:00:00"] {
            assert_eq!(text.parse::<DateTime>().unwrap().to_string(), text);
        }
        assert!("2023-02-29".parse::<Date>().is_err());
    }

    #[test]
    fn a_naive_type_refuses_an_offset() {
        let zoned: Time = "10:00:00+01:00".parse().unwrap();
        assert!(NaiveTime::from_value(zoned.to_value()).is_err());
        assert_eq!(
            NaiveTime::from_value(zoned.time.to_value()).unwrap(),
            zoned.time
        );
    }
}
