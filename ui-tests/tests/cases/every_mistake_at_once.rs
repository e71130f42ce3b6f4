use dfdl_core::prelude::*;

#[derive(Dfdl)]
#[dfdl(seperator = ",", encoding = "UTF-9")]
struct Record {
    #[dfdl(length = "four")]
    name: String,
    #[dfdl(assert = "{ ../nmae eq 'a' }")]
    id: u32,
    #[dfdl(max_occurs = 2)]
    note: Option<String>,
}

fn main() {
    let _ = Record::from_dfdl(b"").map(|record| record.to_dfdl());
}
