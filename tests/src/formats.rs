//! Named formats that the tests use from another crate.

use dfdl_core::DfdlFormat;

/// EBCDIC text.
#[derive(DfdlFormat)]
#[dfdl(encoding = "IBM037")]
pub struct Mainframe;

/// An IPv4 address as text.
#[derive(DfdlFormat)]
#[dfdl(simple_type = "xs:string", with = crate::formats::dotted)]
pub struct Dotted;

/// The conversions behind [`Dotted`].
pub mod dotted {
    use std::convert::Infallible;
    use std::net::{AddrParseError, Ipv4Addr};

    pub fn parse(text: String) -> Result<Ipv4Addr, AddrParseError> {
        text.parse()
    }

    pub fn unparse(address: &Ipv4Addr) -> Result<String, Infallible> {
        Ok(address.to_string())
    }
}
