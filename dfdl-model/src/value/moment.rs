//! Dates and times in the proleptic Gregorian calendar, where year 0 is 1 BC.

/// A date, a time or both. A date's time is midnight, and a time's date is 1970-01-01.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub year: i32,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub nanosecond: u32,
    /// Seconds east of UTC.
    pub offset: Option<i32>,
}

const DAY_SECONDS: i64 = 86_400;
/// The calendar repeats every 400 years.
const CYCLE_DAYS: i64 = 146_097;
/// From 0000-03-01 to 1970-01-01. Years counted from March end with the leap day.
const EPOCH_DAYS: i64 = 719_468;

impl Moment {
    /// 1970-01-01T00:00:00, with no zone.
    pub const EPOCH: Self = Self {
        year: 1970,
        month: 1,
        day: 1,
        hour: 0,
        minute: 0,
        second: 0,
        nanosecond: 0,
        offset: None,
    };

    #[inline]
    pub const fn is_leap_year(year: i32) -> bool {
        year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
    }

    /// The length of a month from 1 to 12.
    #[inline]
    pub const fn days_in_month(year: i32, month: u8) -> u8 {
        match month {
            2 if Self::is_leap_year(year) => 29,
            2 => 28,
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    /// Whether every field is in range, and the offset is less than a day.
    #[inline]
    pub fn is_valid(&self) -> bool {
        (1..=12).contains(&self.month)
            && (1..=Self::days_in_month(self.year, self.month)).contains(&self.day)
            && self.hour < 24
            && self.minute < 60
            && self.second < 60
            && self.nanosecond < 1_000_000_000
            && self
                .offset
                .is_none_or(|offset| i64::from(offset).abs() < DAY_SECONDS)
    }

    /// The days from 1970-01-01 to a date whose month is from 1 to 12.
    pub const fn days_from_civil(year: i32, month: u8, day: u8) -> i64 {
        let year = year as i64 - (month <= 2) as i64;
        let (cycle, year) = (year.div_euclid(400), year.rem_euclid(400));
        let day_of_year = (153 * ((month as i64 + 9) % 12) + 2) / 5 + day as i64 - 1;
        cycle * CYCLE_DAYS + year * 365 + year / 4 - year / 100 + day_of_year - EPOCH_DAYS
    }

    /// The days from 1970-01-01 to this date.
    pub const fn days(&self) -> i64 {
        Self::days_from_civil(self.year, self.month, self.day)
    }

    /// Midnight on the date that is `days` after 1970-01-01, with no zone, if its year fits.
    pub fn from_days(days: i64) -> Option<Self> {
        let days = days.checked_add(EPOCH_DAYS)?;
        let (cycle, day) = (days.div_euclid(CYCLE_DAYS), days.rem_euclid(CYCLE_DAYS));
        let year = (day - day / 1460 + day / 36_524 - day / (CYCLE_DAYS - 1)) / 365;
        let day_of_year = day - (year * 365 + year / 4 - year / 100);
        let from_march = (5 * day_of_year + 2) / 153;
        let month = (from_march + 2) % 12 + 1;
        Some(Self {
            year: i32::try_from(cycle * 400 + year + i64::from(month <= 2)).ok()?,
            month: month as u8,
            day: (day_of_year - (153 * from_march + 2) / 5 + 1) as u8,
            ..Self::EPOCH
        })
    }

    /// The whole seconds from 1970-01-01T00:00:00 on the same clock, whatever the zone.
    pub const fn local_seconds(&self) -> i64 {
        let minutes = self.hour as i64 * 60 + self.minute as i64;
        self.days() * DAY_SECONDS + minutes * 60 + self.second as i64
    }

    /// The whole seconds from 1970-01-01T00:00:00Z. No zone counts as UTC.
    pub fn utc_seconds(&self) -> i64 {
        self.local_seconds() - i64::from(self.offset.unwrap_or(0))
    }

    /// The inverse of [`Self::local_seconds`], if the year fits.
    pub fn from_local_seconds(seconds: i64, nanosecond: u32, offset: Option<i32>) -> Option<Self> {
        let time = seconds.rem_euclid(DAY_SECONDS);
        Some(Self {
            hour: (time / 3600) as u8,
            minute: (time / 60 % 60) as u8,
            second: (time % 60) as u8,
            nanosecond,
            offset,
            ..Self::from_days(seconds.div_euclid(DAY_SECONDS))?
        })
    }

    /// The date and the zone, at midnight.
    #[inline]
    pub const fn date_part(self) -> Self {
        Self {
            hour: 0,
            minute: 0,
            second: 0,
            nanosecond: 0,
            ..self
        }
    }

    /// The time and the zone, on 1970-01-01.
    #[inline]
    pub const fn time_part(self) -> Self {
        Self {
            year: 1970,
            month: 1,
            day: 1,
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Moment;

    #[test]
    fn days_count_from_1970() {
        assert_eq!(Moment::EPOCH.days(), 0);
        assert_eq!(Moment::days_from_civil(2000, 3, 1), 11_017);
        assert_eq!(Moment::days_from_civil(1, 1, 1), -719_162);
    }

    #[test]
    fn every_day_of_six_centuries_around_year_zero_is_valid_and_counts_back() {
        for days in -830_000..-610_000 {
            let date = Moment::from_days(days).unwrap();
            assert!(date.is_valid() && date.days() == days, "{date:?}");
        }
    }

    #[test]
    fn a_year_that_does_not_fit_is_refused() {
        assert_eq!(Moment::from_days(i64::MAX), None);
        assert_eq!(Moment::from_local_seconds(i64::MIN, 0, None), None);
    }
}
