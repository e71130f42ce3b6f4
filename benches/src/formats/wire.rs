//! Big-endian fields for the baselines. All of it inlines to `from_be_bytes` and `to_be_bytes` at
//! constant offsets.

use crate::random::{self, Rng};

pub trait Wire: Sized {
    const SIZE: usize;
    /// Reads from the start of `bytes`, which the caller has checked to be long enough.
    fn take(bytes: &mut &[u8]) -> Self;
    fn put(&self, bytes: &mut &mut [u8]);
    fn random(rng: &mut Rng) -> Self;
}

impl<const N: usize> Wire for [u8; N] {
    const SIZE: usize = N;

    #[inline(always)]
    fn take(bytes: &mut &[u8]) -> Self {
        let (field, rest) = bytes.split_first_chunk().expect("checked");
        *bytes = rest;
        *field
    }

    #[inline(always)]
    fn put(&self, bytes: &mut &mut [u8]) {
        let (field, rest) = std::mem::take(bytes)
            .split_first_chunk_mut()
            .expect("checked");
        (*field, *bytes) = (*self, rest);
    }

    fn random(rng: &mut Rng) -> Self {
        [(); N].map(|()| rng.u8(b'A'..=b'Z'))
    }
}

macro_rules! numbers {
    ($random:expr => $($ty:ty)*) => {$(
        impl Wire for $ty {
            const SIZE: usize = size_of::<Self>();

            #[inline(always)]
            fn take(bytes: &mut &[u8]) -> Self {
                Self::from_be_bytes(Wire::take(bytes))
            }

            #[inline(always)]
            fn put(&self, bytes: &mut &mut [u8]) {
                self.to_be_bytes().put(bytes);
            }

            fn random(rng: &mut Rng) -> Self {
                $random(rng) as Self
            }
        }
    )*};
}

numbers!((|rng: &mut Rng| rng.u128(..)) => u8 u16 u32 u64 i16 i32 i64);
numbers!((|rng| random::number(rng, 7) as f32 / 100.0) => f64);

/// Declares a struct of fixed-size fields, with `Dfdl`, `binrw` and [`Wire`].
macro_rules! record {
    ($(#[$doc:meta])* $name:ident { $($field:ident: $ty:tt),* $(,)? }) => {
        $(#[$doc])*
        #[derive(dfdl_core::Dfdl, binrw::BinRead, binrw::BinWrite, Debug, PartialEq)]
        #[dfdl(representation = "binary")]
        #[brw(big)]
        pub struct $name {
            $(pub $field: $ty),*
        }

        impl Wire for $name {
            const SIZE: usize = 0 $(+ <$ty>::SIZE)*;

            #[inline(always)]
            fn take(bytes: &mut &[u8]) -> Self {
                Self { $($field: Wire::take(bytes)),* }
            }

            #[inline(always)]
            fn put(&self, bytes: &mut &mut [u8]) {
                $(self.$field.put(bytes);)*
            }

            fn random(rng: &mut crate::random::Rng) -> Self {
                Self { $($field: Wire::random(rng)),* }
            }
        }
    };
}

pub(super) use record;
