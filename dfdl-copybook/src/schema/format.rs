//! The properties that a whole schema shares, and the named formats of null numbers.

use super::{Node, Writer};
use crate::{Fill, Floats, Overpunch, RecordFormat};

/// Every property is given, so that the schema needs no other file.
const CONSTANT: &str = "encodingErrorPolicy=error utf16Width=fixed ignoreCase=no textBidi=no \
    byteOrder=bigEndian bitOrder=mostSignificantBitFirst \
    alignment=1 alignmentUnits=bytes leadingSkip=0 trailingSkip=0 lengthKind=implicit lengthUnits=bytes \
    initiator= terminator= separator= initiatedContent=no documentFinalTerminatorCanBeMissing=yes \
    emptyValueDelimiterPolicy=both emptyElementParsePolicy=treatAsEmpty escapeSchemeRef= \
    sequenceKind=ordered floating=no choiceLengthKind=implicit occursCountKind=implicit \
    representation=text textPadKind=padChar textTrimKind=padChar textOutputMinLength=0 \
    textStringJustification=left truncateSpecifiedLengthString=no \
    textNumberRep=standard textNumberJustification=right textNumberPadCharacter=%SP; textNumberCheckPolicy=strict \
    textNumberRounding=explicit textNumberRoundingMode=roundUnnecessary textNumberRoundingIncrement=0 \
    textStandardBase=10 textStandardExponentRep=E textStandardZeroRep= decimalSigned=yes \
    binaryNumberRep=binary binaryDecimalVirtualPoint=0 binaryNumberCheckPolicy=lax \
    nilValueDelimiterPolicy=none useNilForDefault=no";

/// The null values of numbers of one length.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Null {
    pub is_packed: bool,
    /// Whether spaces mean zero.
    pub is_blank_when_zero: bool,
    pub length: usize,
}

impl Null {
    pub fn name(self) -> String {
        let kind = match (self.is_packed, self.is_blank_when_zero) {
            (true, _) => "Bytes",
            (_, true) => "LowValues",
            _ => "Text",
        };
        format!("null{kind}{}", self.length)
    }

    pub fn fills(self, all: &[Fill]) -> impl Iterator<Item = Fill> {
        (all.iter().copied()).filter(move |&fill| !self.is_blank_when_zero || fill != Fill::Spaces)
    }
}

fn entity(fill: Fill) -> &'static str {
    match fill {
        Fill::Spaces => "%SP;",
        Fill::LowValues => "%NUL;",
    }
}

impl Writer<'_> {
    fn byte_entity(&self, fill: Fill) -> &'static str {
        match fill {
            Fill::Spaces if self.encoding.is_ebcdic() => "%#r40;",
            Fill::Spaces => "%#r20;",
            Fill::LowValues => "%#r00;",
        }
    }

    pub fn formats(&self) -> Node {
        let (options, is_ebcdic) = (self.options, self.encoding.is_ebcdic());
        let floats = match (options.floats, is_ebcdic) {
            (Some(Floats::Ibm), _) | (None, true) => "ibm390Hex",
            _ => "ieee",
        };
        let overpunch = match options.overpunch {
            Overpunch::Ebcdic => "asciiTranslatedEBCDIC",
            Overpunch::Ascii => "asciiStandard",
            Overpunch::Realia => "asciiCARealiaModified",
            Overpunch::Tandem => "asciiTandemModified",
        };
        let new_line = match options.record_format {
            RecordFormat::CrlfLines => "%CR;%LF;",
            _ if is_ebcdic => "%NEL;",
            _ => "%LF;",
        };
        let (point, comma) = if options.decimal_comma {
            (",", ".")
        } else {
            (".", ",")
        };
        let format = Node::new("dfdl:format")
            .set("encoding", self.encoding.name())
            .set("textStringPadCharacter", entity(options.text_padding))
            .set("fillByte", self.byte_entity(options.text_padding))
            .set("textZonedSignStyle", overpunch)
            .set("binaryPackedSignCodes", "C D F C")
            .set("binaryFloatRep", floats)
            .set("textStandardDecimalSeparator", point)
            .set("textStandardGroupingSeparator", comma)
            .set("outputNewLine", new_line);
        let constant = CONSTANT
            .split(' ')
            .filter_map(|property| property.split_once('='));
        let format = constant.fold(format, |format, (name, value)| format.set(name, value));
        Node::annotation(
            [format]
                .into_iter()
                .chain(self.nulls.iter().map(|&null| self.null_format(null))),
        )
    }

    fn null_format(&self, null: Null) -> Node {
        let unit = |fill| {
            if null.is_packed {
                self.byte_entity(fill)
            } else {
                entity(fill)
            }
        };
        let units: Vec<_> = null.fills(&self.options.nulls).map(unit).collect();
        let (kind, value) = match units[..] {
            [only] => ("literalCharacter", only.to_owned()),
            _ => {
                let values: Vec<_> = units.iter().map(|unit| unit.repeat(null.length)).collect();
                ("literalValue", values.join(" "))
            }
        };
        let format = Node::new("dfdl:format")
            .set("nilKind", kind)
            .set("nilValue", value);
        Node::new("dfdl:defineFormat")
            .named(&null.name())
            .with(format)
    }
}
