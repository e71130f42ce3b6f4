//! What a careful programmer would write to fill the same arrays from `policy.cpy`'s records.

use std::io::Read;
use std::sync::Arc;

use arrow_buffer::OffsetBuffer;
use dfdl_arrow::RecordBatch;
use dfdl_arrow::arrow_array::builder::NullBufferBuilder;
use dfdl_arrow::arrow_array::types::{
    Decimal128Type, Int16Type, Int32Type, Int64Type, UInt32Type, UInt64Type,
};
use dfdl_arrow::arrow_array::{ArrayRef, ArrowPrimitiveType, PrimitiveArray, StringArray};
use dfdl_arrow::arrow_schema::{DataType, SchemaRef};
use dfdl_model::plan::Encoding;

pub const SIZE: usize = 214;
const ROWS: usize = 4096;
const SPACE: u8 = 0x40;

/// The character of each byte of code page 037, all of which are in Latin-1.
pub fn code_page() -> [u8; 256] {
    let page = Encoding::Ibm037.code_page().expect("a code page");
    page.map(|character| character.map_or(0, |character| character as u8))
}

struct Text {
    ends: Vec<i32>,
    bytes: Vec<u8>,
}

impl Text {
    fn new(len: usize) -> Self {
        let mut ends = Vec::with_capacity(ROWS + 1);
        ends.push(0);
        let bytes = Vec::with_capacity(ROWS * len);
        Self { ends, bytes }
    }

    #[inline(always)]
    fn text(&mut self, mut field: &[u8], page: &[u8; 256]) -> Option<()> {
        while let [rest @ .., SPACE] = field {
            field = rest;
        }
        let (start, latin) = (self.bytes.len(), |&byte: &u8| page[usize::from(byte)]);
        self.bytes.extend(field.iter().map(latin));
        if !self.bytes[start..].is_ascii() {
            self.bytes.truncate(start);
            let text: String = field.iter().map(latin).map(char::from).collect();
            self.bytes.extend(text.as_bytes());
        }
        self.ends.push(self.bytes.len() as i32);
        Some(())
    }

    fn finish(self, _: &DataType) -> ArrayRef {
        let ends = OffsetBuffer::new(self.ends.into());
        Arc::new(StringArray::new(ends, self.bytes.into(), None))
    }
}

struct Numbers<T: ArrowPrimitiveType> {
    values: Vec<T::Native>,
    nulls: NullBufferBuilder,
}

impl<T: ArrowPrimitiveType<Native: TryFrom<i64>>> Numbers<T> {
    fn new(_: usize) -> Self {
        Self {
            values: Vec::with_capacity(ROWS),
            nulls: NullBufferBuilder::new(ROWS),
        }
    }

    /// What is no number must be all spaces or all low values.
    #[inline(always)]
    fn push(&mut self, field: &[u8], number: Option<i64>) -> Option<()> {
        let is_null = || {
            [SPACE, 0]
                .iter()
                .any(|fill| field.iter().all(|byte| byte == fill))
        };
        let value = number.or_else(|| is_null().then_some(0))?;
        self.values.push(value.try_into().ok()?);
        self.nulls.append(number.is_some());
        Some(())
    }

    #[inline(always)]
    fn zoned(&mut self, field: &[u8], _: &[u8; 256]) -> Option<()> {
        let (&last, digits) = field.split_last()?;
        let (mut value, mut is_valid) = (0, last & 15 < 10 && matches!(last >> 4, 0xc | 0xd | 0xf));
        for byte in digits {
            is_valid &= matches!(byte, 0xf0..=0xf9);
            value = value * 10 + i64::from(byte & 15);
        }
        self.push(
            field,
            is_valid.then(|| signed(value * 10 + i64::from(last & 15), last >> 4)),
        )
    }

    #[inline(always)]
    fn packed(&mut self, field: &[u8], _: &[u8; 256]) -> Option<()> {
        let (&last, pairs) = field.split_last()?;
        let (mut value, mut is_valid) = (0, last >> 4 < 10 && last & 15 > 9);
        for byte in pairs {
            is_valid &= (byte >> 4 < 10) & (byte & 15 < 10);
            value = value * 100 + i64::from((byte >> 4) * 10 + (byte & 15));
        }
        self.push(
            field,
            is_valid.then(|| signed(value * 10 + i64::from(last >> 4), last & 15)),
        )
    }

    #[inline(always)]
    fn binary(&mut self, field: &[u8], _: &[u8; 256]) -> Option<()> {
        let first = i64::from(field[0] as i8);
        let value = (field[1..].iter()).fold(first, |value, &byte| value << 8 | i64::from(byte));
        self.values.push(value.try_into().ok()?);
        Some(())
    }

    fn finish(mut self, data_type: &DataType) -> ArrayRef {
        let array = PrimitiveArray::<T>::new(self.values.into(), self.nulls.finish());
        Arc::new(array.with_data_type(data_type.clone()))
    }
}

#[inline(always)]
fn signed(magnitude: i64, sign: u8) -> i64 {
    if sign == 0xd { -magnitude } else { magnitude }
}

macro_rules! record {
    ($($name:ident: $column:ty = $read:ident($offset:literal, $len:literal),)*) => {
        fn batch(data: &[u8], page: &[u8; 256], schema: &SchemaRef) -> Option<RecordBatch> {
            $(let mut $name = <$column>::new($len);)*
            for record in data.as_chunks::<SIZE>().0 {
                $($name.$read(&record[$offset..$offset + $len], page)?;)*
            }
            let mut fields = schema.fields().iter();
            let arrays = vec![$($name.finish(fields.next()?.data_type())),*];
            RecordBatch::try_new(schema.clone(), arrays).ok()
        }
    };
}

record! {
    policy_no: Numbers<UInt64Type> = zoned(0, 10),
    branch: Numbers<UInt32Type> = zoned(10, 4),
    product: Text = text(14, 6),
    status_code: Text = text(20, 1),
    surname: Text = text(21, 20),
    forename: Text = text(41, 15),
    born: Numbers<UInt32Type> = zoned(56, 8),
    street: Text = text(64, 24),
    town: Text = text(88, 16),
    postcode: Text = text(104, 8),
    country: Text = text(112, 2),
    starts: Numbers<UInt32Type> = zoned(114, 8),
    ends: Numbers<UInt32Type> = zoned(122, 8),
    currency_code: Text = text(130, 3),
    premium: Numbers<Decimal128Type> = packed(133, 5),
    insured: Numbers<Decimal128Type> = packed(138, 7),
    excess: Numbers<Decimal128Type> = packed(145, 4),
    paid: Numbers<Decimal128Type> = packed(149, 6),
    reserved: Numbers<Decimal128Type> = packed(155, 6),
    rate: Numbers<Decimal128Type> = packed(161, 3),
    days_due: Numbers<Int32Type> = packed(164, 2),
    discount: Numbers<Decimal128Type> = zoned(166, 5),
    balance: Numbers<Decimal128Type> = zoned(171, 9),
    claims: Numbers<Int16Type> = binary(180, 2),
    renewals: Numbers<Int16Type> = binary(182, 2),
    agent: Numbers<Int32Type> = binary(184, 4),
    changed: Numbers<Int64Type> = binary(188, 8),
    channel: Text = text(196, 4),
    clerk: Text = text(200, 8),
    filler: Text = text(208, 6),
}

pub fn read(mut input: impl Read, schema: &SchemaRef, mut take: impl FnMut(RecordBatch)) {
    let (page, mut data) = (code_page(), Vec::with_capacity(ROWS * SIZE));
    loop {
        data.clear();
        let read = (&mut input)
            .take((ROWS * SIZE) as u64)
            .read_to_end(&mut data);
        if read.expect("the file can be read") == 0 {
            return;
        }
        take(batch(&data, &page, schema).expect("the records are good"));
    }
}
