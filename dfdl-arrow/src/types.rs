//! The Arrow type of a simple element.

use arrow_schema::{DataType, TimeUnit};
use dfdl_model::calendar::{Part, Symbol, parse_pattern};
use dfdl_model::plan::{
    BinaryCalendar, BinaryForm, BinaryNumber, CalendarZone, Element, Facet, Length, LengthUnits,
    PackedFormat, Prop, Simple, SimpleForm, SimpleType, TextCalendar, TextForm, TextNumber,
};

/// The most digits that Spark, DuckDB and Polars take.
const MOST_DIGITS: u64 = 38;
/// The places of a decimal whose format does not limit them.
const USUAL_SCALE: u64 = 18;

pub(crate) fn data_type(element: &Element, simple: &Simple) -> DataType {
    match simple.ty {
        SimpleType::String => DataType::Utf8,
        SimpleType::HexBinary => DataType::Binary,
        SimpleType::Boolean => DataType::Boolean,
        SimpleType::Float => DataType::Float32,
        SimpleType::Double => DataType::Float64,
        SimpleType::Long => DataType::Int64,
        SimpleType::Int => DataType::Int32,
        SimpleType::Short => DataType::Int16,
        SimpleType::Byte => DataType::Int8,
        SimpleType::UnsignedLong => DataType::UInt64,
        SimpleType::UnsignedInt => DataType::UInt32,
        SimpleType::UnsignedShort => DataType::UInt16,
        SimpleType::UnsignedByte => DataType::UInt8,
        SimpleType::Integer | SimpleType::NonNegativeInteger => match digits(element, simple) {
            (..=18, _) => DataType::Int64,
            (whole, _) => decimal(whole, 0),
        },
        SimpleType::Decimal => {
            let (whole, places) = digits(element, simple);
            decimal(whole, places)
        }
        SimpleType::Date => DataType::Date32,
        SimpleType::Time => DataType::Time64(Clock::of(simple).unit),
        SimpleType::DateTime => {
            let Clock { unit, has_zone } = Clock::of(simple);
            DataType::Timestamp(unit, has_zone.then(|| "UTC".into()))
        }
    }
}

fn decimal(whole: u64, places: u64) -> DataType {
    let places = places.min(MOST_DIGITS);
    let precision = whole.saturating_add(places).clamp(1, MOST_DIGITS);
    DataType::Decimal128(precision as u8, places as i8)
}

/// How many digits a number may have before its point and after it.
///
/// What its representation can hold comes before its facets, which parsing does not enforce.
fn digits(element: &Element, simple: &Simple) -> (u64, u64) {
    let (mut total, mut fraction) = (None, None);
    for facet in simple.facets {
        match *facet {
            Facet::TotalDigits(count) => total = Some(count.min(total.unwrap_or(count))),
            Facet::FractionDigits(count) => fraction = Some(count.min(fraction.unwrap_or(count))),
            _ => {}
        }
    }
    let (capacity, scale) = representation(element, simple);
    let places = match scale {
        _ if simple.ty.is_integer() => 0,
        Some(scale) => scale.max(0).unsigned_abs().into(),
        None => fraction.unwrap_or(total.unwrap_or(USUAL_SCALE).min(USUAL_SCALE)),
    };
    let is_point_fixed = scale.is_some() || fraction.is_some();
    let whole = match (capacity, total) {
        (Some(count), _) => count.saturating_add_signed((-i64::from(scale.unwrap_or(0))).min(99)),
        (None, Some(total)) if is_point_fixed => total.saturating_sub(places),
        (None, Some(total)) => total,
        (None, None) => MOST_DIGITS,
    };
    (whole, places)
}

/// The most digits in a number's data, and how many of them follow a virtual point.
fn representation(element: &Element, simple: &Simple) -> (Option<u64>, Option<i32>) {
    let bits = match element.length {
        Length::Specified {
            length: Prop::Const(length),
            units,
        } if units != LengthUnits::Bits => length.checked_mul(8),
        Length::Specified {
            length: Prop::Const(bits),
            ..
        } => Some(bits),
        _ => None,
    };
    match simple.form {
        SimpleForm::Binary {
            form: BinaryForm::Number(number),
            ..
        } => match *number {
            BinaryNumber::Base2 { signed, scale } => {
                let count = |bits: u64| match bits.saturating_sub(signed.into()) {
                    bits @ ..127 => u64::from((1_u128 << bits).ilog10()) + 1,
                    _ => MOST_DIGITS + 1,
                };
                (bits.map(count), Some(scale))
            }
            BinaryNumber::Packed { format, scale, .. } => {
                let sign = u64::from(matches!(format, PackedFormat::Packed(_)));
                (
                    bits.map(|bits| (bits / 4).saturating_sub(sign)),
                    Some(scale),
                )
            }
            _ => (None, None),
        },
        SimpleForm::Text(text) => match text.form {
            TextForm::Number(TextNumber::Zoned(number)) => (
                bits.map(|bits| bits.div_ceil(8)),
                Some(number.digits.virtual_scale.unwrap_or(0)),
            ),
            TextForm::Number(TextNumber::Standard(number)) => {
                (None, number.pattern.digits.virtual_scale)
            }
            _ => (None, None),
        },
        _ => (None, None),
    }
}

/// What the values of a time or a timestamp can hold.
struct Clock {
    unit: TimeUnit,
    has_zone: bool,
}

impl Clock {
    fn of(simple: &Simple) -> Self {
        let (is_fine, has_zone) = match simple.form {
            SimpleForm::Text(text) => match text.form {
                TextForm::Calendar(calendar) => pattern_facts(calendar),
                _ => (false, true),
            },
            SimpleForm::Binary {
                form: BinaryForm::Calendar(calendar),
                ..
            } => match calendar {
                BinaryCalendar::Packed { digits, .. } => pattern_facts(digits),
                BinaryCalendar::Seconds(epoch) | BinaryCalendar::Milliseconds(epoch) => {
                    (epoch.nanoseconds % 1000 != 0, epoch.offset.is_some())
                }
            },
            _ => (false, true),
        };
        let unit = match is_fine {
            true => TimeUnit::Nanosecond,
            false => TimeUnit::Microsecond,
        };
        Self { unit, has_zone }
    }
}

/// Whether a pattern shows less than a microsecond, and whether its values can have a zone.
fn pattern_facts(calendar: &TextCalendar) -> (bool, bool) {
    let parts = parse_pattern(calendar.pattern, SimpleType::DateTime).unwrap_or_default();
    let fields = || parts.iter().filter_map(Part::field);
    let is_fine = fields().any(|field| field.symbol == Symbol::Fraction && field.count > 6);
    let has_zone = calendar.lexical
        || calendar.zone != CalendarZone::Unknown
        || fields().any(|field| field.symbol.is_zone() || field.symbol == Symbol::Iso8601);
    (is_fine, has_zone)
}
