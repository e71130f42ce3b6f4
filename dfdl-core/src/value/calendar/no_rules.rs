//! What stands for the IANA database without the feature `time-zones`.

use super::zone::Season;
use crate::base::fault::Fault;

pub(super) const EXPECTED: &str = "expected a time zone's offset or a common name; other names need the feature `time-zones` of dfdl-core";

#[derive(Clone, Copy)]
pub(super) enum Rules {}

impl Rules {
    pub(super) fn named(name: &str) -> Result<Self, Fault> {
        Err(Fault::schema(format!(
            "the time zone `{name}` needs the feature `time-zones` of dfdl-core"
        )))
    }

    pub(super) fn read(_text: &str) -> Option<(Self, Season, &str)> {
        None
    }

    pub(super) fn offset(self, _local_seconds: i64, _observe_dst: bool) -> i32 {
        match self {}
    }

    pub(super) fn summer_offset(self, _local_seconds: i64) -> i32 {
        match self {}
    }

    pub(super) fn skips(self, _local_seconds: i64) -> bool {
        match self {}
    }
}
