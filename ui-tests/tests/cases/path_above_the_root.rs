use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Body(#[dfdl(length = "{ ../../../length }")] String);

// Building any call of `from_dfdl` evaluates this, but these cases are only checked.
const _: () = <Body as dfdl_core::DfdlUnparse>::PATHS_LEAD_SOMEWHERE;

fn main() {}
