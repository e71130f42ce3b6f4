// Imported from nested.xsd by dfdl-xsd-import.

use dfdl_core::prelude::*;

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(
    name = "tree",
    format(ref = NestedFormat),
    skip_byte_order_mark = false,
    strict_unparse = false
)]
pub struct Tree {
    pub left: Level1,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level1>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level1 {
    pub left: Level2,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level2>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level2 {
    pub left: Level3,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level3>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level3 {
    pub left: Level4,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level4>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level4 {
    pub left: Level5,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level5>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level5 {
    pub left: Level6,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level6>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level6 {
    pub left: Level7,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level7>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level7 {
    pub left: Level8,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level8>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level8 {
    pub left: Level9,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level9>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level9 {
    pub left: Level10,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level10>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level10 {
    pub left: Level11,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level11>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level11 {
    pub left: Level12,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level12>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level12 {
    pub left: Level13,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level13>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level13 {
    pub left: Level14,
    #[dfdl(initiator = "+")]
    pub right: Option<Box<Level14>>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level14 {
    pub left: Level15,
    #[dfdl(initiator = "+")]
    pub right: Option<Level15>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level15 {
    pub left: Level16,
    #[dfdl(initiator = "+")]
    pub right: Option<Level16>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level16 {
    pub left: Level17,
    #[dfdl(initiator = "+")]
    pub right: Option<Level17>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level17 {
    pub left: Level18,
    #[dfdl(initiator = "+")]
    pub right: Option<Level18>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level18 {
    pub left: Level19,
    #[dfdl(initiator = "+")]
    pub right: Option<Level19>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level19 {
    pub left: Level20,
    #[dfdl(initiator = "+")]
    pub right: Option<Level20>,
}

#[derive(Dfdl, Debug, Clone, PartialEq)]
#[dfdl(format(ref = NestedFormat))]
pub struct Level20 {
    #[dfdl(length = 1)]
    pub leaf: i32,
}

/// The defaults of nested.xsd.
#[derive(DfdlFormat)]
#[dfdl(
    encoding = "US-ASCII",
    encoding_error_policy = "replace",
    alignment = 1,
    fill_byte = "%#r20;",
    text_number_pattern = "#,##0.###;-#,##0.###",
    text_number_rounding_mode = "roundHalfEven",
    text_number_check_policy = "lax"
)]
pub struct NestedFormat;
