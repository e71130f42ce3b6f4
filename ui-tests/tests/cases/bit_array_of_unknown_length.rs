use dfdl_core::bitvec::prelude::*;
use dfdl_core::prelude::*;

#[derive(Dfdl)]
struct Flags {
    no_size: BitArray<[usize; 2]>,
    #[dfdl(length = 9, length_units = "bits")]
    too_long: BitArray<[u8; 1], Msb0>,
    #[dfdl(simple_type = "xs:hexBinary")]
    bytes: BitVec,
}

fn main() {}
