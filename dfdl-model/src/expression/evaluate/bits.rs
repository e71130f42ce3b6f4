//! The functions that see an integer as bits (sections 18.5.3 and 18.5.4, and `dfdlx`).

use super::calls::{Call, chosen_branch};
use super::cast::{cast, mismatch};
use super::{Environment, Failure, Outcome, value};
use crate::expression::function::{Parameter, Returns};
use crate::expression::plan::{Function, Term};
use crate::value::{SimpleType, Value};

/// A value, with its declared type where it has one. A literal or a sum has none.
type Typed<'v> = (Value<'v>, Option<SimpleType>);

fn typed<'v>(term: &'v Term<'v>, environment: &dyn Environment<'v>) -> Outcome<Typed<'v>> {
    let ty = match *term {
        Term::Call(Function::If, parts) => {
            return typed(chosen_branch(parts, environment)?, environment);
        }
        Term::Call(function, terms) if function.parameter(0) == Parameter::Word => {
            let (bits, ty) = Call {
                function,
                terms,
                environment,
            }
            .bitwise()?;
            return Ok((Value::Int(bits), ty));
        }
        _ if term.selects_nodes() => Some(environment.declared_type(term)?),
        Term::Variable(..) => Some(environment.declared_type(term)?),
        Term::Cast(ty, _) => Some(ty),
        Term::Call(function, _) => match function.signature().returns {
            Returns::Type(ty) if ty.is_sized_integer() => Some(ty),
            _ => None,
        },
        _ => None,
    };
    Ok((value(term, environment)?, ty))
}

fn width(ty: SimpleType) -> u32 {
    ty.bits().unwrap_or(64)
}

/// The value of the type whose bits are the low ones of `bits`.
fn wrap(bits: i128, ty: SimpleType) -> i128 {
    let unused = 128 - width(ty);
    match ty.is_signed() {
        true => bits << unused >> unused,
        false => (bits.cast_unsigned() << unused >> unused).cast_signed(),
    }
}

impl<'v> Call<'_, 'v> {
    fn word(&self, position: usize) -> Outcome<(i128, Option<SimpleType>)> {
        const WANTED: &str = "an xs:long, an xs:unsignedLong or a subtype of one";
        match typed(&self.terms[position], self.environment)? {
            (Value::Int(bits), ty) if ty.is_none_or(SimpleType::is_sized_integer) => Ok((bits, ty)),
            (other, _) => Err(mismatch(WANTED, &other)),
        }
    }

    /// An operand with no declared type has that of the other, or is an `xs:long`.
    pub(super) fn bitwise(&self) -> Outcome<(i128, Option<SimpleType>)> {
        let (left, left_type) = self.word(0)?;
        let (right, right_type) = match self.function {
            Function::BitNot => (0, None),
            Function::LeftShift | Function::RightShift => (self.integer(1)?, None),
            _ => self.word(1)?,
        };
        if left_type
            .zip(right_type)
            .is_some_and(|(left, right)| left.is_signed() != right.is_signed())
        {
            return Err(Failure::schema(
                "the arguments must both be signed or both unsigned",
            ));
        }
        let declared = left_type
            .into_iter()
            .chain(right_type)
            .max_by_key(|&ty| width(ty));
        let ty = declared.unwrap_or(SimpleType::Long);
        let bits = match self.function {
            Function::BitAnd => left & right,
            Function::BitOr => left | right,
            Function::BitXor => left ^ right,
            _ if !ty.holds_int(left) => return Err(Failure::processing(ty.range_message())),
            Function::BitNot => wrap(!left, ty),
            _ if right >= width(ty).into() => {
                return Err(Failure::processing(
                    "a shift must be by fewer bits than the type has: 8, 16, 32 or 64",
                ));
            }
            Function::LeftShift => wrap(left << right, ty),
            _ => left >> right,
        };
        Ok((bits, declared.filter(|ty| ty.holds_int(bits))))
    }

    /// Bit 1 is the least significant.
    pub(super) fn test_bit(&self) -> Outcome<Value<'v>> {
        match (self.integer(0)?, self.integer(1)?) {
            (byte, position @ 1..=8) => Ok(Value::Bool(byte >> (position - 1) & 1 == 1)),
            _ => Err(Failure::schema("the position of a bit must be from 1 to 8")),
        }
    }

    pub(super) fn set_bits(&self) -> Outcome<Value<'v>> {
        let byte = (0..8).try_fold(0, |byte, position| match self.integer(position)? {
            bit @ (0 | 1) => Ok(byte | bit << position),
            _ => Err(Failure::processing(
                "each argument of `dfdl:setBits` must be a boolean, 0 or 1",
            )),
        });
        byte.map(Value::Int)
    }

    /// `dfdl:int` and its kin.
    pub(super) fn hex_constructor(&self, ty: SimpleType) -> Outcome<Value<'v>> {
        let value = self.argument(0)?;
        let Some(digits) = (match &value {
            Value::Str(text) => text.trim_ascii().strip_prefix('x'),
            _ => None,
        }) else {
            return cast(value, ty, self.environment.bounds());
        };
        let most = width(ty) as usize / 4;
        let fits = digits.len() <= most && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        match i128::from_str_radix(digits, 16) {
            Ok(bits) if fits => Ok(Value::Int(wrap(bits, ty))),
            _ => Err(Failure::schema(format!(
                "expected 1 to {most} hexadecimal digits after the `x`"
            ))),
        }
    }

    /// An integer of no sized type takes the smallest signed one that holds it.
    pub(super) fn hex_binary(&self) -> Outcome<Value<'v>> {
        use SimpleType::{Byte, Int, Long, Short};
        let (value, declared) = typed(&self.terms[0], self.environment)?;
        let sized = |bits| {
            declared
                .into_iter()
                .chain([Byte, Short, Int, Long])
                .find(|ty| ty.is_sized_integer() && ty.holds_int(bits))
        };
        let bytes = match value {
            Value::Int(bits) => match sized(bits) {
                Some(ty) => bits.to_be_bytes()[16 - width(ty) as usize / 8..].to_vec(),
                None => num_bigint::BigInt::from(bits).to_signed_bytes_be(),
            },
            Value::BigInt(bits) => bits.to_signed_bytes_be(),
            other => return cast(other, SimpleType::HexBinary, self.environment.bounds()),
        };
        Ok(Value::Bytes(bytes.into()))
    }
}
