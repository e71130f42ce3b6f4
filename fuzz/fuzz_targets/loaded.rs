//! A schema that is loaded and then used. The input is the schema, a NUL, and data for it.

#![no_main]

use dfdl_schema::{Error, Importer, Limits, Options, Schema};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let (text, data) = (
        parts.next().unwrap_or_default(),
        parts.next().unwrap_or_default(),
    );
    let Some(text) = str::from_utf8(text)
        .ok()
        .filter(|text| dfdl_fuzz::includes_no_file(text))
    else {
        return;
    };
    let is_odd = data.len() % 2 == 1;
    let importer = Importer::from_text(text, "input.xsd").lenient(is_odd);
    let Ok(schema) = Schema::load(importer.strict_unparse(is_odd)) else {
        return;
    };
    // The defaults allow more memory than the fuzzer does.
    let mut limits = Limits::default();
    (
        limits.output_size,
        limits.decompressed_size,
        limits.computed_size,
    ) = (1 << 20, 1 << 20, 1 << 20);
    limits.empty_occurrences = 10_000;
    let options = Options::new()
        .limits(limits)
        .validate(is_odd)
        .strict_findings(true);

    let whole = schema.parse(data, &options);
    if let Ok(parsed) = &whole {
        let _ = parsed.value.unparse(&options.clone().verify(is_odd));
        if let Ok(xml) = parsed.value.to_xml()
            && let Ok(document) = schema.read_xml(&xml)
        {
            let _ = document.unparse(&options);
        }
    }
    if let Ok(items) = schema.items(data, options.clone()) {
        check_skipping(items.skip_errors(), data);
    }
    check_skipping(schema.messages(data, options.clone()).skip_errors(), data);
});

/// The skipped records are parts of the data, in order, and a stream ends after any other error.
fn check_skipping<T>(stream: impl Iterator<Item = Result<T, Error>>, data: &[u8]) {
    let (mut passed, mut has_failed) = (0, false);
    for outcome in stream {
        assert!(!has_failed, "a stream went on after its failure");
        let Err(error) = outcome else { continue };
        let Some(record) = error.skipped() else {
            has_failed = true;
            continue;
        };
        let offset = record.offset as usize;
        assert!(
            offset >= passed && data[offset..].starts_with(&record.bytes),
            "{error}"
        );
        passed = offset + record.bytes.len();
    }
}
