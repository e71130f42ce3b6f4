//! The copybook reader. An input is options, a source, and a source that it may copy as `M`, with a
//! line of `%%` between them.

#![no_main]

use dfdl_copybook::{Copybook, Options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (flags, sources) = split(input);
    let (source, member) = split(sources);
    let mut options = Options::new();
    options.members.insert("M".to_owned(), member.to_vec());
    for (name, value) in String::from_utf8_lossy(flags)
        .lines()
        .filter_map(|line| line.split_once(' '))
    {
        // With no folder to look in, no file is read.
        if !name.starts_with("copy") {
            let _ = options.set(name, value);
        }
    }
    match Copybook::from_bytes(source, &options) {
        Ok(copybook) => {
            assert!(copybook.record_size() > 0);
            assert!(copybook.fields().iter().all(|field| field.size > 0));
            dfdl_model::xml::parse(copybook.schema(), dfdl_model::xml::XmlLimits::DEFAULT).unwrap();
            copybook.misfit(member, member.len() as u64);
        }
        Err(error) => assert_ne!(error.to_string(), ""),
    }
});

fn split(input: &[u8]) -> (&[u8], &[u8]) {
    match input.windows(3).position(|window| window == b"%%\n") {
        Some(at) => (&input[..at], &input[at + 3..]),
        None => (input, &[]),
    }
}
