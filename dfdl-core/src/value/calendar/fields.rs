//! From the fields that were read to one date and time.

use std::ops::RangeInclusive;

use dfdl_model::calendar::Symbol::{self, *};
use dfdl_model::value::Moment;

use super::zone::Zone;
use super::{LAST_YEAR, Pattern, moment_at, week, year_out_of_range};
use crate::base::fault::Fault;
use crate::plan::SimpleType;

/// What the data says. A word's value counts from 0, except a month's.
pub(super) struct Fields<'p> {
    pattern: &'p Pattern<'p>,
    numbers: [Option<i64>; Symbol::COUNT],
    /// The digits after the seconds' point.
    pub(super) fraction: &'p str,
    pub(super) zone: Option<Zone>,
}

impl<'p> Fields<'p> {
    pub(super) fn new(pattern: &'p Pattern<'p>) -> Self {
        Self {
            pattern,
            numbers: [None; Symbol::COUNT],
            fraction: "",
            zone: None,
        }
    }

    pub(super) fn set(&mut self, symbol: Symbol, number: i64) {
        self.numbers[symbol as usize] = Some(number);
    }

    fn raw(&self, symbol: Symbol) -> Option<i64> {
        self.numbers[symbol as usize]
    }

    /// A field, which must be in its range unless the policy is lax.
    fn get(&self, symbol: Symbol, range: RangeInclusive<i64>) -> Result<Option<i64>, Fault> {
        match self.raw(symbol) {
            Some(number) if !self.pattern.plan.lax && !range.contains(&number) => {
                Err(out_of_range(symbol))
            }
            number => Ok(number),
        }
    }

    /// What is left out comes from 1970-01-01T00:00:00, and what is too large carries over.
    pub(super) fn resolve(&self, ty: SimpleType) -> Result<Moment, Fault> {
        let minute = self.get(Minute, 0..=59)?.unwrap_or(0);
        let second = self.get(Second, 0..=59)?.unwrap_or(0);
        let local = ((self.day()? * 24 + self.hour()?) * 60 + minute) * 60 + second;
        let offset = match &self.zone {
            Some(zone) => Some(zone.offset(local)),
            None => self.pattern.assumed_offset(local)?,
        };
        self.pattern.check_exists(self.zone.as_ref(), local, ty)?;
        let nanosecond = self.pattern.nanoseconds(self.fraction.as_bytes())?;
        moment_at(local, nanosecond, offset)
    }

    fn hour(&self) -> Result<i64, Fault> {
        let wrap = |last: i64| move |hour: i64| if hour == last { 0 } else { hour };
        let of_day = self
            .get(Hour0To23, 0..=23)?
            .or(self.get(Hour1To24, 0..=24)?.map(wrap(24)));
        let of_half = self
            .get(Hour0To11, 0..=11)?
            .or(self.get(Hour1To12, 0..=12)?.map(wrap(12)));
        Ok(match (of_day, self.raw(HalfDay)) {
            (Some(hour), half) if half.is_none_or(|half| half == hour / 12) => hour,
            // As in ICU, a half of the day overrules an hour of the day that contradicts it.
            (_, half) => half.unwrap_or(0) * 12 + of_half.unwrap_or(0),
        })
    }

    fn year(&self) -> Result<i64, Fault> {
        let of_era = self.get(YearOfEra, 1..=i64::MAX)?;
        let calendar_year = self.raw(Year).or(of_era.map(|year| {
            if self.raw(Era) == Some(0) {
                1 - year
            } else {
                year
            }
        }));
        let by_weeks = self.raw(WeekOfYear).is_some() && self.raw(Day).is_none();
        let week_year = self
            .raw(WeekYear)
            .filter(|_| by_weeks || calendar_year.is_none());
        Ok(week_year
            .or(calendar_year)
            .unwrap_or(Moment::EPOCH.year.into()))
    }

    /// The days from 1970-01-01, by the most exact of the fields that there are.
    fn day(&self) -> Result<i64, Fault> {
        let rule = self.pattern.plan.weeks;
        let months = self.get(Month, 1..=12)?.unwrap_or(1) - 1;
        let year = self.year()? + months.div_euclid(12);
        // Days out of range may still bring a year that is just outside back in.
        if year.abs() > LAST_YEAR + 1 {
            return Err(year_out_of_range());
        }
        let (year, month) = (year as i32, months.rem_euclid(12) as u8 + 1);
        let (new_year, first) = (
            week::new_year(year),
            Moment::days_from_civil(year, month, 1),
        );
        let days_in_month = Moment::days_in_month(year, month).into();
        let local_weekday = self.get(LocalWeekday, 1..=7)?.map(|day| day - 1);
        let place = self
            .raw(Weekday)
            .map(|day| week::place_in_week(rule, day))
            .or(local_weekday);
        let in_week = |start, number: i64| {
            week::first_week(rule, start) + (number - 1) * 7 + place.unwrap_or(0)
        };
        let to_weekday =
            (place.unwrap_or(0) - week::place_in_week(rule, week::weekday(first))).rem_euclid(7);
        let occurrences = place.map_or(5, |_| (days_in_month - to_weekday + 6) / 7);

        let candidates = [
            self.get(Day, 1..=days_in_month)?.map(|day| first + day - 1),
            self.get(DayOfYear, 1..=365 + i64::from(Moment::is_leap_year(year)))?
                .map(|day| new_year + day - 1),
            self.get(WeekOfYear, 1..=53)?
                .map(|number| in_week(new_year, number)),
            self.get(WeekOfMonth, 0..=6)?
                .map(|number| in_week(first, number)),
            self.get(WeekdayInMonth, 1..=occurrences)?
                .map(|number| first + to_weekday + (number - 1) * 7),
            place.map(|_| first + to_weekday),
        ];
        Ok(candidates.into_iter().flatten().next().unwrap_or(first))
    }
}

fn out_of_range(symbol: Symbol) -> Fault {
    Fault::processing(match symbol {
        YearOfEra => "expected a year from 1 up",
        Month => "expected a month from 1 to 12",
        Day => "expected a day that the month has",
        DayOfYear => "expected a day that the year has",
        LocalWeekday => "expected a day of the week from 1 to 7",
        WeekOfYear => "expected a week of the year from 1 to 53",
        WeekOfMonth | WeekdayInMonth => "expected a week that the month has",
        Hour0To23 | Hour1To24 => "expected an hour that the day has",
        Hour0To11 | Hour1To12 => "expected an hour of the 12-hour clock",
        _ => "expected minutes and seconds from 0 to 59",
    })
}
