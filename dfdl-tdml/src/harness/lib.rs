//! The library that each program of cases is built on. The runner compiles it against `dfdl-core`.
//!
//! It holds all that is not generic, so that a root adds little to a program's build.

pub mod protocol;

use std::io;

use dfdl_core::infoset::{Format, Writer};
use dfdl_core::{Dfdl, DfdlParse, Error, ErrorKind, Finding, Options, Unparsed};

pub trait Document {
    fn infoset(&self, writer: &Writer) -> Result<String, Error>;
    fn data(&self, options: &Options) -> Result<Unparsed, Error>;
}

impl<T: for<'a> DfdlParse<'a>> Document for T {
    fn infoset(&self, writer: &Writer) -> Result<String, Error> {
        writer.text(self)
    }

    fn data(&self, options: &Options) -> Result<Unparsed, Error> {
        self.to_dfdl_with(options)
    }
}

pub type Loaded<'d> = Result<(Box<dyn Document + 'd>, Vec<Finding>), Error>;

/// Parses a module's data with the options or, with none, reads its XML.
type Load<'l, 'd> = &'l dyn Fn(&[u8], &[u8], Option<&Options>) -> Loaded<'d>;

/// The root type of one module.
pub struct Root {
    module: &'static str,
    /// Parses data with the options or, with none, reads XML.
    load: fn(&[u8], Option<&Options>) -> Loaded<'static>,
}

impl Root {
    pub const fn of<T: for<'a> DfdlParse<'a> + 'static>(module: &'static str) -> Self {
        Self {
            module,
            load: load::<T>,
        }
    }
}

// Each `?` or combinator here would be one more function to compile for each root.
fn load<T: for<'a> DfdlParse<'a> + 'static>(
    input: &[u8],
    options: Option<&Options>,
) -> Loaded<'static> {
    let (value, findings) = match options {
        Some(options) => match T::from_dfdl_with(input, options) {
            Ok(parsed) => (parsed.value, parsed.findings),
            Err(error) => return Err(error),
        },
        None => match T::from_xml(input) {
            Ok(value) => (value, Vec::new()),
            Err(error) => return Err(error),
        },
    };
    Ok((Box::new(value), findings))
}

/// Answers the runner until it closes the pipe.
pub fn serve(roots: &[Root]) {
    serve_with(&|module, input, options| {
        let root = roots.iter().find(|root| root.module.as_bytes() == module);
        (root.expect("the module is in this program").load)(input, options)
    });
}

/// Answers the runner until it closes the pipe, or sends a `LOAD`, which is given back.
pub fn serve_with(load: Load<'_, '_>) -> Option<Vec<Vec<u8>>> {
    let mut document = None;
    loop {
        let request = protocol::receive(&mut io::stdin()).ok()?;
        if request[0] == protocol::LOAD {
            return Some(request);
        }
        let request: Vec<_> = request.iter().map(Vec::as_slice).collect();
        let (word, fields) = match answer(load, &mut document, &request) {
            Ok(fields) => (protocol::DONE, fields),
            Err(error) if error.kind() == ErrorKind::SchemaDefinition => {
                (protocol::SCHEMA_ERROR, vec![error.to_string().into()])
            }
            Err(error) => (protocol::PROCESSING_ERROR, vec![error.to_string().into()]),
        };
        let message: Vec<_> = [word]
            .into_iter()
            .chain(fields.iter().map(Vec::as_slice))
            .collect();
        protocol::send(io::stdout(), &message).expect("the runner reads each answer");
    }
}

fn answer<'d>(
    load: Load<'_, 'd>,
    document: &mut Option<Box<dyn Document + 'd>>,
    request: &[&[u8]],
) -> Result<Vec<Vec<u8>>, Error> {
    let texts = |findings: Vec<Finding>| {
        findings
            .into_iter()
            .map(|finding| finding.to_string().into_bytes())
    };
    let (module, input, options) = match (request, &document) {
        ([protocol::PARSE, module, data, bits, rest @ ..], _) => (
            module,
            data,
            Some(options(rest).bit_len(protocol::number(bits))),
        ),
        ([protocol::READ, module, xml], _) => (module, xml, None),
        ([protocol::WRITE], Some(document)) => {
            let writer = Writer::new(Format::Xml).typed(true);
            return Ok(vec![document.infoset(&writer)?.into_bytes()]);
        }
        ([protocol::UNPARSE, rest @ ..], Some(document)) => {
            let unparsed = document.data(&options(rest))?;
            let data = [unparsed.bytes, unparsed.bit_len.to_le_bytes().to_vec()];
            return Ok(data.into_iter().chain(texts(unparsed.findings)).collect());
        }
        _ => panic!("the runner sent an unknown request"),
    };
    let (value, findings) = load(module, input, options.as_ref())?;
    *document = Some(value);
    Ok(texts(findings).collect())
}

fn options(fields: &[&[u8]]) -> Options {
    let text = String::from_utf8_lossy;
    let options = Options::new().validate(fields[0] == protocol::VALIDATE);
    fields[1..].chunks(2).fold(options, |options, pair| {
        options.variable(&*text(pair[0]), &*text(pair[1]))
    })
}
