//! 200 structs of ten fields, half of them binary and half delimited text.

use dfdl_benches::random::Rng;

use crate::scratch;

const STRUCTS: usize = 200;
const BINARY: &[&str] = &["u8", "u16", "u32", "u64", "i16", "i32", "i64", "f32", "f64"];
const TEXT: &[&str] = &[
    "String", "String", "String", "u32", "u64", "i32", "f64", "bool",
];

pub struct Side {
    pub name: &'static str,
    pub dependencies: &'static str,
    /// What stands before a binary struct, and before one of text.
    attributes: [&'static str; 2],
    /// A function `copy::<T>`, which reads a value and writes it.
    copy: &'static str,
}

pub const DFDL: Side = Side {
    name: "dfdl",
    dependencies: scratch::CORE,
    attributes: [
        "#[derive(dfdl_core::Dfdl)] #[dfdl(representation = \"binary\")]",
        "#[derive(dfdl_core::Dfdl)] #[dfdl(separator = \",\", terminator = \"%NL;\")]",
    ],
    copy: "fn copy<T: for<'a> dfdl_core::DfdlParse<'a> + dfdl_core::Dfdl>(data: &[u8]) -> Option<Vec<u8>> {
        T::from_dfdl(data).ok()?.to_dfdl().ok()
    }",
};

pub const SERDE: Side = Side {
    name: "serde",
    dependencies: "serde = { version = '1', features = ['derive'] }\nserde_json = '1'",
    attributes: ["#[derive(serde::Serialize, serde::Deserialize)]"; 2],
    copy: "fn copy<T: serde::de::DeserializeOwned + serde::Serialize>(data: &[u8]) -> Option<Vec<u8>> {
        serde_json::to_vec(&serde_json::from_slice::<T>(data).ok()?).ok()
    }",
};

impl Side {
    pub fn source(&self, is_program: bool) -> String {
        let (mut rng, mut source) = (Rng::with_seed(200), String::new());
        for index in 0..STRUCTS {
            let types = [BINARY, TEXT][index % 2];
            source += &format!(
                "{}\npub struct Record{index} {{\n",
                self.attributes[index % 2]
            );
            for field in 0..10 {
                source += &format!(
                    "    pub field_{index}_{field}: {},\n",
                    types[rng.usize(..types.len())]
                );
            }
            source += "}\n";
        }
        if is_program {
            let copies: String = (0..STRUCTS)
                .map(|index| format!("copy::<Record{index}>, "))
                .collect();
            source += &format!(
                "{}
                 fn main() {{
                     let data = std::fs::read(\"data\").unwrap();
                     let copies: [fn(&[u8]) -> Option<Vec<u8>>; {STRUCTS}] = [{copies}];
                     std::fs::write(\"data\", copies[data[0] as usize](&data[1..]).unwrap()).unwrap();
                 }}",
                self.copy
            );
        }
        source
    }
}
