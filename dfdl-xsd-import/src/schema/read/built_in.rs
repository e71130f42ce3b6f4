//! The definitions that schemas include by a well-known path.

use super::node::{DFDL, XSD};

/// A schema document that needs no file.
#[derive(Debug)]
pub(super) struct BuiltIn {
    pub path: &'static str,
    namespace: &'static str,
    include: Option<&'static str>,
    definitions: &'static [Definition],
}

#[derive(Debug)]
enum Definition {
    /// A name, and lists of `property=value` separated by `|`.
    Format(&'static str, &'static [&'static str]),
    EscapeScheme(&'static str, &'static str),
    /// A name, a type, and further attributes in the same form.
    Variable(&'static str, &'static str, &'static str),
}

use Definition::{EscapeScheme, Format, Variable};

/// No framing, big-endian binary, and ordered groups: what the two families agree on.
const NEUTRAL: &str = "\
    initiator=|terminator=|documentFinalTerminatorCanBeMissing=no|ignoreCase=no|\
    leadingSkip=0|trailingSkip=0|alignment=1|alignmentUnits=bytes|\
    sequenceKind=ordered|separatorPosition=infix|initiatedContent=no|floating=no|\
    choiceLengthKind=implicit|\
    representation=text|utf16Width=fixed|textBidi=no|truncateSpecifiedLengthString=no|\
    textPadKind=none|textTrimKind=none|textOutputMinLength=0|\
    textStringJustification=left|textCalendarJustification=left|textNumberJustification=right|\
    textStringPadCharacter=%SP;|textCalendarPadCharacter=%SP;|textBooleanPadCharacter=%SP;|\
    textNumberRep=standard|textNumberCheckPolicy=lax|decimalSigned=yes|textStandardBase=10|\
    textStandardDecimalSeparator=.|textStandardGroupingSeparator=,|textStandardExponentRep=E|\
    textStandardInfinityRep=Inf|textStandardNaNRep=NaN|textStandardZeroRep=|\
    calendarPatternKind=implicit|calendarCenturyStart=53|calendarDaysInFirstWeek=4|\
    calendarObserveDST=yes|\
    byteOrder=bigEndian|bitOrder=mostSignificantBitFirst|\
    binaryNumberRep=binary|binaryNumberCheckPolicy=lax|binaryFloatRep=ieee";

const DAFFODIL: &str = "\
    encoding=US-ASCII|encodingErrorPolicy=replace|outputNewLine=%LF;|fillByte=%#r20;|\
    lengthKind=implicit|lengthUnits=bytes|occursCountKind=implicit|escapeSchemeRef=|\
    separator=|separatorSuppressionPolicy=anyEmpty|emptyValueDelimiterPolicy=both|\
    textNumberPattern=#,##0.###;-#,##0.###|textNumberPadCharacter=%SP;|\
    textNumberRounding=explicit|textNumberRoundingMode=roundHalfEven|textNumberRoundingIncrement=0|\
    calendarCheckPolicy=strict|calendarLanguage=en|calendarFirstDayOfWeek=Sunday|calendarTimeZone=|\
    binaryCalendarEpoch=1970-01-01T00:00:00";

const IBM: &str = "\
    encoding=UTF-8|encodingErrorPolicy=error|outputNewLine=%CR;%LF;|fillByte=0|\
    lengthKind=delimited|lengthUnits=characters|prefixIncludesPrefixLength=no|\
    occursCountKind=parsed|escapeSchemeRef=own:GeneralBlockEscapeScheme|\
    separator=,|separatorSuppressionPolicy=never|emptyValueDelimiterPolicy=none|\
    nilKind=literalValue|nilValue=NIL|nilValueDelimiterPolicy=none|useNilForDefault=no|\
    textNumberPattern=#0|textNumberPadCharacter=0|textZonedSignStyle=asciiStandard|\
    textNumberRounding=pattern|textNumberRoundingMode=roundUp|textNumberRoundingIncrement=0.0|\
    textBooleanTrueRep=true|textBooleanFalseRep=false|textBooleanJustification=left|\
    calendarCheckPolicy=lax|calendarLanguage=en-US|calendarFirstDayOfWeek=Monday|\
    calendarTimeZone=UTC|calendarPattern=yyyy-MM-dd'T'HH:mm:ss|\
    binaryCalendarRep=bcd|binaryCalendarEpoch=1970-01-01T00:00:00+00:00|\
    binaryPackedSignCodes=C D F C|binaryDecimalVirtualPoint=0|\
    binaryBooleanTrueRep=1|binaryBooleanFalseRep=0";

const IBM_QUOTES: &str = "\
    escapeKind=escapeBlock|generateEscapeBlock=whenNeeded|extraEscapedCharacters=%#x0D; %#x0A;|\
    escapeBlockStart=&quot;|escapeBlockEnd=&quot;|escapeEscapeCharacter=&quot;";

const GENERAL_BASE: &str = "org/apache/daffodil/xsd/DFDLGeneralFormatBase.dfdl.xsd";

/// The file of a layer, with the variables that are its parameters and results.
macro_rules! layer {
    ($name:literal $(, $variable:expr)*) => {
        BuiltIn {
            path: concat!("org/apache/daffodil/layers/xsd/", $name, "Layer.dfdl.xsd"),
            namespace: concat!("urn:org.apache.daffodil.layers.", $name),
            include: None,
            definitions: &[$($variable),*],
        }
    };
}

static ALL: [BuiltIn; 10] = [
    BuiltIn {
        path: GENERAL_BASE,
        namespace: "",
        include: None,
        definitions: &[Format("GeneralFormatBase", &[NEUTRAL, DAFFODIL])],
    },
    BuiltIn {
        path: "org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd",
        namespace: "",
        include: Some(GENERAL_BASE),
        definitions: &[Format(
            "GeneralFormat",
            &["ref=GeneralFormatBase|emptyElementParsePolicy=treatAsEmpty"],
        )],
    },
    BuiltIn {
        path: "org/apache/daffodil/xsd/DFDLGeneralFormatPortable.dfdl.xsd",
        namespace: "",
        include: Some(GENERAL_BASE),
        definitions: &[Format(
            "GeneralFormat",
            &["ref=GeneralFormatBase|encodingErrorPolicy=error|calendarTimeZone=UTC"],
        )],
    },
    BuiltIn {
        path: "IBMdefined/GeneralPurposeFormat.xsd",
        namespace: "http://www.ibm.com/dfdl/GeneralPurposeFormat",
        include: None,
        definitions: &[
            Format("GeneralPurposeFormat", &[NEUTRAL, IBM]),
            EscapeScheme("GeneralBlockEscapeScheme", IBM_QUOTES),
        ],
    },
    layer!("base64_MIME"),
    layer!("lineFolded"),
    layer!("fixedLength", Variable("fixedLength", "unsignedInt", "")),
    layer!(
        "boundaryMark",
        Variable("boundaryMark", "string", ""),
        Variable("layerEncoding", "string", "")
    ),
    layer!(
        "byteSwap",
        Variable("requireLengthInWholeWords", "string", "defaultValue=no")
    ),
    layer!(
        "gzip",
        Variable("compressionLevel", "int", "defaultValue=-1|external=true")
    ),
];

/// The document whose well-known path `location` ends with.
pub(super) fn find(location: &str) -> Option<&'static BuiltIn> {
    ALL.iter().find(|known| {
        let before = location.strip_suffix(known.path);
        before.is_some_and(|before| before.is_empty() || before.ends_with('/'))
    })
}

impl BuiltIn {
    /// The document as XSD, so that it is read and reported on as any other is.
    pub fn text(&self) -> String {
        let mut text = format!("<xs:schema xmlns:xs=\"{XSD}\" xmlns:dfdl=\"{DFDL}\"");
        if !self.namespace.is_empty() {
            text += &format!(" xmlns:own=\"{0}\" targetNamespace=\"{0}\"", self.namespace);
        }
        text += ">\n";
        if let Some(path) = self.include {
            text += &format!("<xs:include schemaLocation=\"{path}\"/>\n");
        }
        text += "<xs:annotation><xs:appinfo source=\"http://www.ogf.org/dfdl/\">\n";
        text.extend(self.definitions.iter().map(Definition::text));
        text + "</xs:appinfo></xs:annotation></xs:schema>\n"
    }
}

impl Definition {
    fn text(&self) -> String {
        let define = |outer: &str, inner: &str, name: &str, lists: &[&str]| {
            let inner = format!("<dfdl:{inner}{}/>", attributes(lists));
            format!("<dfdl:{outer} name=\"{name}\">{inner}</dfdl:{outer}>\n")
        };
        match *self {
            Format(name, lists) => define("defineFormat", "format", name, lists),
            EscapeScheme(name, list) => define("defineEscapeScheme", "escapeScheme", name, &[list]),
            Variable(name, ty, list) => {
                let rest = attributes(&[list]);
                format!("<dfdl:defineVariable name=\"{name}\" type=\"xs:{ty}\"{rest}/>\n")
            }
        }
    }
}

fn attributes(lists: &[&str]) -> String {
    let entries = lists.iter().flat_map(|list| list.split('|'));
    let pairs = entries.filter_map(|entry| entry.split_once('='));
    pairs
        .map(|(name, value)| format!("\n  {name}=\"{value}\""))
        .collect()
}
