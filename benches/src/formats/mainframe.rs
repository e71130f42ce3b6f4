//! A COBOL record of 80 bytes: EBCDIC text, zoned and packed decimals, and a binary count.

use dfdl_core::prelude::*;

use crate::{Workload, random};

const SIZE: usize = 80;
const SPACE: u8 = 0x40;

#[derive(DfdlFormat)]
#[dfdl(
    representation = "binary",
    binary_number_rep = "packed",
    length = 6,
    binary_decimal_virtual_point = 2
)]
pub struct Money;

#[derive(Dfdl, Debug, PartialEq)]
#[dfdl(encoding = "IBM037", text_number_rep = "zoned")]
pub struct Account {
    /// PIC 9(10)
    #[dfdl(length = 10, text_number_pattern = "0000000000")]
    pub number: u64,
    #[dfdl(length = 28, text_pad_kind = "padChar", text_trim_kind = "padChar")]
    pub holder: String,
    #[dfdl(length = 16, text_pad_kind = "padChar", text_trim_kind = "padChar")]
    pub city: String,
    /// PIC S9(7)
    #[dfdl(length = 7, text_number_pattern = "0000000+")]
    pub points: i32,
    /// PIC S9(9)V99 COMP-3
    #[dfdl(ref = Money)]
    pub balance: Decimal,
    #[dfdl(ref = Money)]
    pub limit: Decimal,
    /// PIC S9(9) COMP-3
    #[dfdl(representation = "binary", binary_number_rep = "packed", length = 5)]
    pub branch: i32,
    /// PIC S9(4) COMP
    #[dfdl(representation = "binary")]
    pub postings: i16,
}

#[derive(Dfdl, Debug, PartialEq)]
pub struct File {
    pub accounts: Vec<Account>,
}

impl Workload for File {
    const NAME: &'static str = "mainframe";
    type Document<'a> = Self;

    fn documents(bytes: usize) -> Vec<Vec<u8>> {
        let page = CodePage::ibm037();
        let signed = |rng: &mut random::Rng, digits| {
            random::number(rng, digits) as i64 * if rng.u8(..4) == 0 { -1 } else { 1 }
        };
        vec![random::fill(Vec::new(), bytes, |rng, out| {
            let account = Account {
                number: rng.u64(..10_000_000_000),
                holder: random::words(rng, 28),
                city: random::words(rng, 15) + if rng.u8(..20) == 0 { "é" } else { "" },
                points: signed(rng, 7) as i32,
                balance: Decimal::new(signed(rng, 11), 2),
                limit: Decimal::new(signed(rng, 8), 2),
                branch: signed(rng, 9) as i32,
                postings: rng.i16(-9999..=9999),
            };
            page.write(&account, out).expect("values that fit");
        })]
    }
}

/// The baseline's tables. Code page 037 is a permutation of ISO-8859-1.
pub struct CodePage {
    to_latin: [u8; 256],
    from_latin: [u8; 256],
}

impl CodePage {
    pub fn ibm037() -> Self {
        #[derive(Dfdl)]
        struct Repertoire(#[dfdl(encoding = "IBM037", length = 256)] String);

        let all: Vec<u8> = (0..=255).collect();
        let mut page = Self {
            to_latin: [0; 256],
            from_latin: [0; 256],
        };
        for (byte, character) in all
            .iter()
            .zip(Repertoire::from_dfdl(&all).expect("IBM037").0.chars())
        {
            page.to_latin[usize::from(*byte)] = character as u8;
            page.from_latin[character as usize] = *byte;
        }
        page
    }

    #[inline]
    pub fn read_file(&self, data: &[u8]) -> Option<File> {
        let (records, []) = data.as_chunks::<SIZE>() else {
            return None;
        };
        let mut accounts = Vec::with_capacity(records.len());
        for record in records {
            accounts.push(Account {
                number: read_zoned(&record[..10])?,
                holder: self.read_text(&record[10..38]),
                city: self.read_text(&record[38..54]),
                points: read_signed_zoned(&record[54..61])? as i32,
                balance: Decimal::new(read_packed(&record[61..67])?, 2),
                limit: Decimal::new(read_packed(&record[67..73])?, 2),
                branch: read_packed(&record[73..78])? as i32,
                postings: i16::from_be_bytes([record[78], record[79]]),
            });
        }
        Some(File { accounts })
    }

    #[inline]
    pub fn write(&self, account: &Account, out: &mut Vec<u8>) -> Option<()> {
        let mut record = [SPACE; SIZE];
        write_zoned(account.number, &mut record[..10])?;
        self.write_text(&account.holder, &mut record[10..38])?;
        self.write_text(&account.city, &mut record[38..54])?;
        write_zoned(account.points.unsigned_abs().into(), &mut record[54..61])?;
        record[60] &= if account.points < 0 { 0xdf } else { 0xcf };
        write_packed(cents(account.balance)?, &mut record[61..67])?;
        write_packed(cents(account.limit)?, &mut record[67..73])?;
        write_packed(account.branch.into(), &mut record[73..78])?;
        record[78..].copy_from_slice(&account.postings.to_be_bytes());
        out.extend_from_slice(&record);
        Some(())
    }

    #[inline(always)]
    fn read_text(&self, field: &[u8]) -> String {
        let len = field
            .iter()
            .rposition(|byte| *byte != SPACE)
            .map_or(0, |last| last + 1);
        let latin: Vec<u8> = field[..len]
            .iter()
            .map(|byte| self.to_latin[usize::from(*byte)])
            .collect();
        match latin.is_ascii() {
            true => String::from_utf8(latin).unwrap_or_default(),
            false => latin.into_iter().map(char::from).collect(),
        }
    }

    #[inline(always)]
    fn write_text(&self, text: &str, field: &mut [u8]) -> Option<()> {
        let mut places = field.iter_mut();
        for character in text.chars() {
            *places.next()? = *self.from_latin.get(character as usize)?;
        }
        Some(())
    }
}

#[inline(always)]
fn digit(nibble: u8) -> Option<u64> {
    (nibble < 10).then_some(nibble.into())
}

#[inline(always)]
fn with_sign(magnitude: u64, nibble: u8) -> Option<i64> {
    (nibble >= 0xa).then(|| magnitude as i64 * if matches!(nibble, 0xb | 0xd) { -1 } else { 1 })
}

#[inline(always)]
fn read_zoned(field: &[u8]) -> Option<u64> {
    field
        .iter()
        .try_fold(0, |sum, byte| Some(sum * 10 + digit(byte ^ 0xf0)?))
}

#[inline(always)]
fn read_signed_zoned(field: &[u8]) -> Option<i64> {
    let (last, rest) = field.split_last()?;
    with_sign(read_zoned(rest)? * 10 + digit(last & 0xf)?, last >> 4)
}

#[inline(always)]
fn read_packed(field: &[u8]) -> Option<i64> {
    let (last, rest) = field.split_last()?;
    let high = rest.iter().try_fold(0, |sum, byte| {
        Some(sum * 100 + digit(byte >> 4)? * 10 + digit(byte & 0xf)?)
    })?;
    with_sign(high * 10 + digit(last >> 4)?, last & 0xf)
}

#[inline(always)]
fn write_zoned(mut value: u64, field: &mut [u8]) -> Option<()> {
    for byte in field.iter_mut().rev() {
        *byte = 0xf0 | (value % 10) as u8;
        value /= 10;
    }
    (value == 0).then_some(())
}

#[inline(always)]
fn write_packed(value: i64, field: &mut [u8]) -> Option<()> {
    let (last, rest) = field.split_last_mut()?;
    let mut magnitude = value.unsigned_abs();
    *last = ((magnitude % 10) as u8) << 4 | if value < 0 { 0xd } else { 0xc };
    magnitude /= 10;
    for byte in rest.iter_mut().rev() {
        let pair = (magnitude % 100) as u8;
        *byte = (pair / 10) << 4 | (pair % 10);
        magnitude /= 100;
    }
    (magnitude == 0).then_some(())
}

/// Refuses to round.
#[inline(always)]
fn cents(amount: Decimal) -> Option<i64> {
    let mut scaled = amount;
    if amount.scale() != 2 {
        scaled.rescale(2);
        (scaled == amount).then_some(())?;
    }
    scaled.mantissa().try_into().ok()
}
