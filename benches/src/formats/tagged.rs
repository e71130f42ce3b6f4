//! An exchange's feed: a length, a tag, and one of 20 bodies, of which two hold text.

use binrw::BinRead;
use dfdl_core::Dfdl;
use winnow::Parser;
use winnow::binary::{self, length_take};
use winnow::combinator::fail;
use winnow::error::EmptyError;
use winnow::token::take;

use super::wire::{Wire, record};
use crate::Workload;
use crate::random::{self, Rng};

#[derive(Dfdl, Debug, PartialEq)]
pub struct File {
    pub messages: Vec<Message>,
}

#[derive(Dfdl, BinRead, Debug, PartialEq)]
#[dfdl(representation = "binary")]
#[br(big)]
pub struct Message {
    #[dfdl(output_value_calc = "{ dfdl:valueLength(../body, 'bytes') }")]
    pub len: u16,
    pub kind: u8,
    #[dfdl(length = "{ ../len }")]
    #[br(args(kind), pad_size_to = len)]
    pub body: Body,
}

#[derive(Dfdl, BinRead, Debug, PartialEq)]
#[dfdl(representation = "binary")]
#[br(big)]
pub struct Notice {
    pub time: u64,
    #[dfdl(prefix_length_type = u8)]
    #[br(parse_with = Notice::text)]
    pub text: String,
}

impl Notice {
    #[binrw::parser(reader)]
    fn text() -> binrw::BinResult<String> {
        let mut bytes = vec![0; u8::read(reader)?.into()];
        reader.read_exact(&mut bytes)?;
        String::from_utf8(bytes).map_err(|error| std::io::Error::other(error).into())
    }

    #[inline]
    fn by_hand(body: &[u8]) -> Option<Self> {
        let (&[time @ .., len], rest) = body.split_first_chunk::<9>()?;
        let text = str::from_utf8(rest.get(..len.into())?).ok()?.to_owned();
        Some(Self {
            time: u64::from_be_bytes(time),
            text,
        })
    }

    #[inline]
    fn by_winnow(body: &mut &[u8]) -> Winnowed<Self> {
        let text = length_take(binary::u8).verify_map(|text| str::from_utf8(text).ok());
        (binary::be_u64, text)
            .map(|(time, text)| Self {
                time,
                text: text.to_owned(),
            })
            .parse_next(body)
    }

    #[inline]
    fn write(&self, kind: u8, out: &mut Vec<u8>) -> Option<()> {
        let len = u8::try_from(self.text.len()).ok()?;
        let mut head = [0; 12];
        let rest = &mut &mut head[..];
        (9 + u16::from(len)).put(rest);
        kind.put(rest);
        self.time.put(rest);
        len.put(rest);
        out.extend_from_slice(&head);
        out.extend_from_slice(self.text.as_bytes());
        Some(())
    }

    fn random(rng: &mut Rng) -> Self {
        Self {
            time: rng.u64(..),
            text: random::words(rng, 60),
        }
    }
}

type Winnowed<T> = Result<T, EmptyError>;

/// The `winnow` parser for a field's type.
#[rustfmt::skip]
macro_rules! field {
    (u8) => { binary::u8 };
    (u16) => { binary::be_u16 };
    (u32) => { binary::be_u32 };
    (u64) => { binary::be_u64 };
    (i32) => { binary::be_i32 };
    (i64) => { binary::be_i64 };
    (f64) => { binary::be_f64 };
    ([u8; $len:literal]) => { take($len as usize).verify_map(|bytes: &[u8]| bytes.try_into().ok()) };
}

/// Declares the bodies, and each side's dispatch on the tag.
macro_rules! bodies {
    ($($tag:literal $name:ident { $($field:ident: $ty:tt),* })* ; $($notice_tag:literal $notice:ident)*) => {
        $(record!($name { $($field: $ty),* });)*

        #[derive(Dfdl, BinRead, Debug, PartialEq)]
        #[dfdl(choice_dispatch_key = "{ xs:string(../kind) }")]
        #[br(big, import(kind: u8), return_unexpected_error)]
        pub enum Body {
            $(#[dfdl(choice_branch_key = $tag)] #[br(pre_assert(kind == $tag))] $name($name),)*
            $(#[dfdl(choice_branch_key = $notice_tag)] #[br(pre_assert(kind == $notice_tag))] $notice(Notice),)*
        }

        #[inline(always)]
        fn read_body(kind: u8, body: &[u8]) -> Option<Body> {
            Some(match kind {
                $($tag => Body::$name($name::take(&mut body.get(..$name::SIZE)?)),)*
                $($notice_tag => Body::$notice(Notice::by_hand(body)?),)*
                _ => return None,
            })
        }

        #[inline(always)]
        fn winnow_body(kind: u8, body: &mut &[u8]) -> Winnowed<Body> {
            Ok(match kind {
                $($tag => Body::$name($name { $($field: field!($ty).parse_next(body)?),* }),)*
                $($notice_tag => Body::$notice(Notice::by_winnow(body)?),)*
                _ => return fail(body),
            })
        }

        /// Computes the length, whatever the message stores.
        #[inline(always)]
        pub fn write(message: &Message, out: &mut Vec<u8>) -> Option<()> {
            match &message.body {
                $(Body::$name(body) => {
                    let mut bytes = [0; 3 + $name::SIZE];
                    let rest = &mut &mut bytes[..];
                    ($name::SIZE as u16).put(rest);
                    message.kind.put(rest);
                    body.put(rest);
                    out.extend_from_slice(&bytes);
                })*
                $(Body::$notice(notice) => notice.write(message.kind, out)?,)*
            }
            Some(())
        }

        fn random_message(rng: &mut Rng) -> Message {
            let kind = rng.u8(1..=20);
            let body = match kind {
                $($tag => Body::$name(Wire::random(rng)),)*
                $($notice_tag => Body::$notice(Notice::random(rng)),)*
                _ => unreachable!("the tags are 1 to 20"),
            };
            Message { len: 0, kind, body }
        }
    };
}

bodies! {
    1 Heartbeat { time: u64 }
    2 Session { time: u64, event: u8 }
    3 Listing { time: u64, symbol: [u8; 8], market: u8, lot: u32, tier: u8, leverage: u32 }
    4 Status { time: u64, symbol: [u8; 8], state: u8, reason: [u8; 4] }
    5 Add { time: u64, order: u64, side: u8, shares: u32, symbol: [u8; 8], price: u32 }
    6 AddNamed { time: u64, order: u64, side: u8, shares: u32, symbol: [u8; 8], price: u32, firm: [u8; 4] }
    7 Execute { time: u64, order: u64, shares: u32, trade: u64 }
    8 ExecuteAt { time: u64, order: u64, shares: u32, trade: u64, printable: u8, price: u32 }
    9 Cancel { time: u64, order: u64, shares: u32 }
    10 Delete { time: u64, order: u64 }
    11 Replace { time: u64, old: u64, new: u64, shares: u32, price: u32 }
    12 Trade { time: u64, side: u8, shares: u32, symbol: [u8; 8], price: u32, trade: u64 }
    13 Cross { time: u64, shares: u64, symbol: [u8; 8], price: u32, trade: u64, style: u8 }
    14 Break { time: u64, trade: u64, reason: u16 }
    15 Imbalance { time: u64, paired: u64, excess: i64, symbol: [u8; 8], far: u32, near: u32 }
    16 Quote { time: u64, bid: u32, bid_size: u16, ask: u32, ask_size: u16 }
    17 Index { time: u64, index: u16, level: f64, change: i32 }
    18 Band { time: u64, symbol: [u8; 8], upper: u32, lower: u32 };
    19 News
    20 Alert
}

impl Workload for File {
    const NAME: &'static str = "tagged";
    type Document<'a> = Self;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        vec![random::fill(Vec::new(), bytes, |rng, out| {
            write(&random_message(rng), out).expect("a short text")
        })]
    }
}

#[inline(always)]
pub fn read(data: &[u8]) -> Option<(Message, &[u8])> {
    let (&[len @ .., kind], rest) = data.split_first_chunk::<3>()?;
    let len = u16::from_be_bytes(len);
    let (body, rest) = rest.split_at_checked(len.into())?;
    Some((
        Message {
            len,
            kind,
            body: read_body(kind, body)?,
        },
        rest,
    ))
}

#[inline(always)]
pub fn read_with_winnow(data: &mut &[u8]) -> Winnowed<Message> {
    let (len, kind) = (binary::be_u16, binary::u8).parse_next(data)?;
    let mut body = take(len).parse_next(data)?;
    Ok(Message {
        len,
        kind,
        body: winnow_body(kind, &mut body)?,
    })
}
