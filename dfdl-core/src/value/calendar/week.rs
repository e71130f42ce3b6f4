//! Weeks, under `calendarFirstDayOfWeek` and `calendarDaysInFirstWeek`. Days count from 1970-01-01.

use dfdl_model::value::Moment;

use crate::plan::WeekRule;

/// Counted from 0 for Sunday.
pub(super) fn weekday(day: i64) -> i64 {
    const THURSDAY: i64 = 4;
    (day + THURSDAY).rem_euclid(7)
}

pub(super) fn new_year(year: i32) -> i64 {
    Moment::days_from_civil(year, 1, 1)
}

/// How far into its week a weekday lies, from 0.
pub(super) fn place_in_week(rule: WeekRule, weekday: i64) -> i64 {
    (weekday - i64::from(rule.first_day)).rem_euclid(7)
}

/// The day that starts week 1 of the month or year whose first day is `start`.
pub(super) fn first_week(rule: WeekRule, start: i64) -> i64 {
    let before = place_in_week(rule, weekday(start));
    start - before
        + if 7 - before < rule.days_in_first_week.into() {
            7
        } else {
            0
        }
}

/// The week that holds `day`, in the month or year whose first day is `start`.
pub(super) fn week_number(rule: WeekRule, start: i64, day: i64) -> i64 {
    (day - first_week(rule, start)).div_euclid(7) + 1
}

/// The year to which the week of a date belongs.
pub(super) fn week_year(rule: WeekRule, date: &Moment) -> i32 {
    let has_begun = |year| first_week(rule, new_year(year)) <= date.days();
    [date.year + 1, date.year]
        .into_iter()
        .find(|&year| has_begun(year))
        .unwrap_or(date.year - 1)
}
