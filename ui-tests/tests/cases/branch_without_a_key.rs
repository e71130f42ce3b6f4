use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(choice_dispatch_key = "{ ../kind }")]
enum Body {
    #[dfdl(choice_branch_key = "a")]
    First(u8),
    Second(u8),
}

fn main() {}
