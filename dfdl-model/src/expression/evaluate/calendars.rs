//! The functions on dates and times (sections 18.5.2.4 and 18.5.3).

use super::calls::Call;
use super::cast::mismatch;
use super::{Failure, Outcome};
use crate::expression::plan::Function;
use crate::value::{Moment, Value};

impl<'v> Call<'_, 'v> {
    fn moment(&self, position: usize) -> Outcome<Moment> {
        match self.argument(position)? {
            Value::Date(moment) | Value::Time(moment) | Value::DateTime(moment) => Ok(moment),
            other => Err(mismatch("a date or a time", &other)),
        }
    }

    pub(super) fn join_date_time(&self) -> Outcome<Value<'v>> {
        let (date, time) = (self.moment(0)?, self.moment(1)?);
        if date
            .offset
            .zip(time.offset)
            .is_some_and(|(first, second)| first != second)
        {
            return Err(Failure::schema(
                "the arguments of `fn:dateTime` have different time zones",
            ));
        }
        let Moment {
            year, month, day, ..
        } = date;
        let offset = date.offset.or(time.offset);
        Ok(Value::DateTime(Moment {
            year,
            month,
            day,
            offset,
            ..time
        }))
    }

    pub(super) fn calendar_part(&self) -> Outcome<Value<'v>> {
        use Function::*;
        let moment = self.moment(0)?;
        Ok(match self.function {
            YearFromDateTime | YearFromDate => Value::Int(moment.year.into()),
            MonthFromDateTime | MonthFromDate => Value::Int(moment.month.into()),
            DayFromDateTime | DayFromDate => Value::Int(moment.day.into()),
            HoursFromDateTime | HoursFromTime => Value::Int(moment.hour.into()),
            MinutesFromDateTime | MinutesFromTime => Value::Int(moment.minute.into()),
            SecondsFromDateTime | SecondsFromTime => seconds(moment),
            _ => Value::Str(moment.offset.map(zone).unwrap_or_default().into()),
        })
    }
}

fn seconds(moment: Moment) -> Value<'static> {
    let (mut nanoseconds, mut scale) = (
        u64::from(moment.second) * 1_000_000_000 + u64::from(moment.nanosecond),
        9,
    );
    while scale > 0 && nanoseconds % 10 == 0 {
        (nanoseconds, scale) = (nanoseconds / 10, scale - 1);
    }
    Value::Decimal {
        unscaled: nanoseconds.into(),
        scale,
    }
}

fn zone(offset: i32) -> String {
    let (sign, minutes) = (
        if offset < 0 { '-' } else { '+' },
        offset.unsigned_abs() / 60,
    );
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}
