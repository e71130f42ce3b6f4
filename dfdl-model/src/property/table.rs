//! The one table of properties, which drives the derive, the importer and the reference page.

use super::info::{Applies, Class, Info, Source, ValueKind, ValueKind::*};
use super::keywords::{self, Keyword};

const fn words<K: Keyword>() -> ValueKind {
    Words(K::WORDS)
}

/// Each row is: variant, name, snake_case name, source, value, whether an expression may compute
/// it, where it applies, class, base value and summary.
macro_rules! properties {
    ($($variant:ident $name:literal $key:literal $source:ident ($kind:expr) $computable:literal
        $applies:ident $class:ident ($base:expr) $summary:literal;)*) => {
        /// A property of a schema component or of an escape scheme.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Property {
            $(#[doc = $summary] $variant),*
        }

        impl Property {
            /// Every property, in the order of the standard.
            pub const ALL: &'static [Property] = &[$(Self::$variant),*];

            pub(super) fn from_current_name(name: &str) -> Option<Self> {
                match name {
                    $(_ if name == $name || name == $key => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        pub(super) static TABLE: &[Info] = &[$(Info {
            name: $name,
            key: $key,
            source: Source::$source,
            kind: $kind,
            computable: $computable,
            applies: Applies::$applies,
            class: Class::$class,
            base: $base,
            summary: $summary,
        }),*];
    };
}

properties! {
    // Common to content and framing (section 11)
    ByteOrder "byteOrder" "byte_order" Standard (words::<keywords::ByteOrder>()) true SIMPLE Content (Some("bigEndian"))
        "The order of the bytes of a binary value.";
    BitOrder "bitOrder" "bit_order" Standard (words::<keywords::BitOrder>()) false ALL Content (Some("mostSignificantBitFirst"))
        "Which end of a byte comes first.";
    Encoding "encoding" "encoding" Standard (Encoding) true ALL Content (Some("UTF-8"))
        "The character encoding of text and delimiters.";
    Utf16Width "utf16Width" "utf16_width" Standard (words::<keywords::Utf16Width>()) false ALL Content (Some("variable"))
        "Whether a surrogate pair counts as one character.";
    IgnoreCase "ignoreCase" "ignore_case" Standard (words::<keywords::YesNo>()) false ALL Content (Some("no"))
        "Whether delimiters and literal values match in either case.";
    EncodingErrorPolicy "encodingErrorPolicy" "encoding_error_policy" Standard (words::<keywords::EncodingErrorPolicy>()) false ALL Content (Some("error"))
        "What becomes of text that cannot be decoded or encoded.";
    // Framing (section 12)
    Alignment "alignment" "alignment" Standard (CountOrImplicit) false ALL Framing (Some("1"))
        "The multiple of `alignmentUnits` at which the component starts.";
    AlignmentUnits "alignmentUnits" "alignment_units" Standard (words::<keywords::AlignmentUnits>()) false ALL Content (Some("bytes"))
        "The units of `alignment` and of the skips.";
    FillByte "fillByte" "fill_byte" Standard (Literal) false ALL Content (Some("%#r00;"))
        "The byte written to unused space.";
    LeadingSkip "leadingSkip" "leading_skip" Standard (Count) false ALL Framing (Some("0"))
        "The space skipped before the alignment.";
    TrailingSkip "trailingSkip" "trailing_skip" Standard (Count) false ALL Framing (Some("0"))
        "The space skipped after the terminator.";
    Initiator "initiator" "initiator" Standard (Literals) true ALL Framing (Some(""))
        "The marks that may open the component. The first is written.";
    Terminator "terminator" "terminator" Standard (Literals) true ALL Framing (Some(""))
        "The marks that may close the component. The first is written.";
    EmptyValueDelimiterPolicy "emptyValueDelimiterPolicy" "empty_value_delimiter_policy" Standard (words::<keywords::DelimiterPolicy>()) false ELEMENT Content (Some("both"))
        "Which of the initiator and terminator surround an empty value.";
    EmptyElementParsePolicy "emptyElementParsePolicy" "empty_element_parse_policy" Standard (words::<keywords::EmptyElementParsePolicy>()) false ELEMENT Content (Some("treatAsEmpty"))
        "Whether an empty representation counts as absent.";
    DocumentFinalTerminatorCanBeMissing "documentFinalTerminatorCanBeMissing" "document_final_terminator_can_be_missing" Standard (words::<keywords::YesNo>()) false ALL Content (Some("no"))
        "Whether the end of the data may stand for the terminator.";
    OutputNewLine "outputNewLine" "output_new_line" Standard (Literal) true ALL Content (Some("%LF;"))
        "What is written for `%NL;`.";
    LengthKind "lengthKind" "length_kind" Standard (words::<keywords::LengthKind>()) false ELEMENT Content (Some("delimited"))
        "How the end of the content is found.";
    LengthUnits "lengthUnits" "length_units" Standard (words::<keywords::LengthUnits>()) false ELEMENT Content (Some("bytes"))
        "The units of an explicit, implicit or prefixed length.";
    Length "length" "length" Standard (Count) true ELEMENT Content (None)
        "The explicit length.";
    PrefixIncludesPrefixLength "prefixIncludesPrefixLength" "prefix_includes_prefix_length" Standard (words::<keywords::YesNo>()) false ELEMENT Content (Some("no"))
        "Whether a length prefix counts itself.";
    PrefixLengthType "prefixLengthType" "prefix_length_type" Standard (Reference) false ELEMENT Content (None)
        "The integer type of the length prefix.";
    LengthPattern "lengthPattern" "length_pattern" Standard (Regex) false ELEMENT Content (None)
        "The regular expression that the content matches.";
    // Simple types (sections 13.1 to 13.4)
    Representation "representation" "representation" Standard (words::<keywords::Representation>()) false SIMPLE Content (Some("text"))
        "Whether a number, boolean or calendar is text or binary.";
    TextPadKind "textPadKind" "text_pad_kind" Standard (words::<keywords::PadKind>()) false SIMPLE Content (Some("none"))
        "Whether text is padded when it is written.";
    TextTrimKind "textTrimKind" "text_trim_kind" Standard (words::<keywords::PadKind>()) false SIMPLE Content (Some("none"))
        "Whether padding is removed when text is read.";
    TextOutputMinLength "textOutputMinLength" "text_output_min_length" Standard (Count) false SIMPLE Content (Some("0"))
        "The length to which text of variable length, other than a string, is padded.";
    EscapeSchemeRef "escapeSchemeRef" "escape_scheme_ref" Standard (Reference) false SIMPLE Content (Some(""))
        "The escape scheme of delimited text.";
    EscapeKind "escapeKind" "escape_kind" Standard (words::<keywords::EscapeKind>()) false ESCAPE_SCHEME Content (Some("escapeCharacter"))
        "Whether a character or a pair of marks hides delimiters.";
    EscapeCharacter "escapeCharacter" "escape_character" Standard (Literal) true ESCAPE_SCHEME Content (None)
        "The character that hides the next one.";
    EscapeBlockStart "escapeBlockStart" "escape_block_start" Standard (Literal) false ESCAPE_SCHEME Content (None)
        "The mark that opens an escape block.";
    EscapeBlockEnd "escapeBlockEnd" "escape_block_end" Standard (Literal) false ESCAPE_SCHEME Content (None)
        "The mark that closes an escape block.";
    EscapeEscapeCharacter "escapeEscapeCharacter" "escape_escape_character" Standard (Literal) true ESCAPE_SCHEME Content (Some(""))
        "The character that hides an escape character or the end of a block.";
    ExtraEscapedCharacters "extraEscapedCharacters" "extra_escaped_characters" Standard (Literals) true ESCAPE_SCHEME Content (Some(""))
        "Further characters that are escaped when written.";
    GenerateEscapeBlock "generateEscapeBlock" "generate_escape_block" Standard (words::<keywords::GenerateEscapeBlock>()) false ESCAPE_SCHEME Content (Some("whenNeeded"))
        "When an escape block is written.";
    EscapeCharacterPolicy "escapeCharacterPolicy" "escape_character_policy" Standard (words::<keywords::EscapeCharacterPolicy>()) false ESCAPE_SCHEME Content (Some("all"))
        "Whether the escape character acts on any character or only on delimiters.";
    TextBidi "textBidi" "text_bidi" Standard (words::<keywords::YesNo>()) false SIMPLE Content (Some("no"))
        "Reserved for bidirectional text. Only `no` is allowed.";
    TextStringJustification "textStringJustification" "text_string_justification" Standard (words::<keywords::Justification>()) false SIMPLE Content (Some("left"))
        "Where a padded string lies.";
    TextStringPadCharacter "textStringPadCharacter" "text_string_pad_character" Standard (Literal) false SIMPLE Content (Some("%SP;"))
        "The padding of a string.";
    TruncateSpecifiedLengthString "truncateSpecifiedLengthString" "truncate_specified_length_string" Standard (words::<keywords::YesNo>()) false SIMPLE Content (Some("no"))
        "Whether a string that is too long is cut to fit.";
    // Numbers (sections 13.5 to 13.8)
    DecimalSigned "decimalSigned" "decimal_signed" Standard (words::<keywords::YesNo>()) false SIMPLE Content (Some("yes"))
        "Whether a zoned or binary decimal may be negative.";
    TextNumberRep "textNumberRep" "text_number_rep" Standard (Words(&["standard", "zoned"])) false SIMPLE Content (Some("standard"))
        "Whether a text number has a separate or an overpunched sign.";
    TextNumberJustification "textNumberJustification" "text_number_justification" Standard (words::<keywords::Justification>()) false SIMPLE Content (Some("right"))
        "Where a padded number lies.";
    TextNumberPadCharacter "textNumberPadCharacter" "text_number_pad_character" Standard (Literal) false SIMPLE Content (Some("%SP;"))
        "The padding of a number.";
    TextNumberPattern "textNumberPattern" "text_number_pattern" Standard (Text) false SIMPLE Content (Some("plain"))
        "The pattern of a text number. `plain` writes every digit, with no grouping.";
    TextNumberRounding "textNumberRounding" "text_number_rounding" Standard (Words(&["explicit", "pattern"])) false SIMPLE Content (Some("explicit"))
        "Whether the pattern or the next two properties govern rounding.";
    TextNumberRoundingMode "textNumberRoundingMode" "text_number_rounding_mode" Standard (Words(&["roundCeiling", "roundFloor", "roundDown", "roundUp", "roundHalfEven", "roundHalfDown", "roundHalfUp", "roundUnnecessary"])) false SIMPLE Content (Some("roundUnnecessary"))
        "The direction of rounding. `roundUnnecessary` refuses to lose a digit.";
    TextNumberRoundingIncrement "textNumberRoundingIncrement" "text_number_rounding_increment" Standard (Text) false SIMPLE Content (Some("0"))
        "The multiple to round to, or 0 for none.";
    TextNumberCheckPolicy "textNumberCheckPolicy" "text_number_check_policy" Standard (Words(&["strict", "lax"])) false SIMPLE Content (Some("strict"))
        "How closely a number must follow its pattern.";
    TextStandardDecimalSeparator "textStandardDecimalSeparator" "text_standard_decimal_separator" Standard (Literals) true SIMPLE Content (Some("."))
        "The characters that may be the decimal point.";
    TextStandardGroupingSeparator "textStandardGroupingSeparator" "text_standard_grouping_separator" Standard (Literal) true SIMPLE Content (Some(","))
        "The character between groups of digits.";
    TextStandardExponentRep "textStandardExponentRep" "text_standard_exponent_rep" Standard (Literal) true SIMPLE Content (Some("E"))
        "The mark before an exponent.";
    TextStandardInfinityRep "textStandardInfinityRep" "text_standard_infinity_rep" Standard (Literal) false SIMPLE Content (Some("Inf"))
        "The text of infinity.";
    TextStandardNanRep "textStandardNaNRep" "text_standard_nan_rep" Standard (Literal) false SIMPLE Content (Some("NaN"))
        "The text of not-a-number.";
    TextStandardZeroRep "textStandardZeroRep" "text_standard_zero_rep" Standard (Literals) false SIMPLE Content (Some(""))
        "Other texts that mean zero.";
    TextStandardBase "textStandardBase" "text_standard_base" Standard (Words(&["2", "8", "10", "16"])) false SIMPLE Content (Some("10"))
        "The base of a text integer.";
    TextZonedSignStyle "textZonedSignStyle" "text_zoned_sign_style" Standard (Words(&["asciiStandard", "asciiTranslatedEBCDIC", "asciiCARealiaModified", "asciiTandemModified"])) false SIMPLE Content (Some("asciiStandard"))
        "How a sign is overpunched in ASCII.";
    BinaryNumberRep "binaryNumberRep" "binary_number_rep" Standard (Words(&["binary", "packed", "bcd", "ibm4690Packed"])) false SIMPLE Content (Some("binary"))
        "The form of a binary integer or decimal. Attributes also have `leb128` and `zigzag` for varints, and `rdw` for a record descriptor word.";
    BinaryDecimalVirtualPoint "binaryDecimalVirtualPoint" "binary_decimal_virtual_point" Standard (Integer) false SIMPLE Content (Some("0"))
        "How many digits of a binary decimal follow the point.";
    BinaryPackedSignCodes "binaryPackedSignCodes" "binary_packed_sign_codes" Standard (Text) false SIMPLE Content (Some("C D F C"))
        "The sign nibbles for positive, negative, unsigned and zero.";
    BinaryNumberCheckPolicy "binaryNumberCheckPolicy" "binary_number_check_policy" Standard (Words(&["strict", "lax"])) false SIMPLE Content (Some("lax"))
        "Whether only the given sign nibbles are accepted.";
    BinaryFloatRep "binaryFloatRep" "binary_float_rep" Standard (words::<keywords::BinaryFloatRep>()) true SIMPLE Content (Some("ieee"))
        "The form of a binary floating-point number.";
    // Booleans (sections 13.9 and 13.10)
    TextBooleanTrueRep "textBooleanTrueRep" "text_boolean_true_rep" Standard (Literals) true SIMPLE Content (Some("true"))
        "The texts that mean true. The first is written.";
    TextBooleanFalseRep "textBooleanFalseRep" "text_boolean_false_rep" Standard (Literals) true SIMPLE Content (Some("false"))
        "The texts that mean false. The first is written.";
    TextBooleanJustification "textBooleanJustification" "text_boolean_justification" Standard (words::<keywords::Justification>()) false SIMPLE Content (Some("left"))
        "Where a padded boolean lies.";
    TextBooleanPadCharacter "textBooleanPadCharacter" "text_boolean_pad_character" Standard (Literal) false SIMPLE Content (Some("%SP;"))
        "The padding of a boolean.";
    BinaryBooleanTrueRep "binaryBooleanTrueRep" "binary_boolean_true_rep" Standard (CountOrEmpty) false SIMPLE Content (Some("1"))
        "The number that means true, or empty for any but the false one.";
    BinaryBooleanFalseRep "binaryBooleanFalseRep" "binary_boolean_false_rep" Standard (Count) false SIMPLE Content (Some("0"))
        "The number that means false.";
    // Calendars (sections 13.11 to 13.13)
    CalendarPattern "calendarPattern" "calendar_pattern" Standard (Text) false SIMPLE Content (Some("plain"))
        "The pattern of a date or time. `plain` is the form of XSD, with any fraction and zone.";
    CalendarPatternKind "calendarPatternKind" "calendar_pattern_kind" Standard (Words(&["explicit", "implicit"])) false SIMPLE Content (Some("explicit"))
        "Whether `calendarPattern` or the type's ISO 8601 pattern is used.";
    CalendarCheckPolicy "calendarCheckPolicy" "calendar_check_policy" Standard (Words(&["strict", "lax"])) false SIMPLE Content (Some("strict"))
        "Whether fields out of range are refused or carried over.";
    CalendarTimeZone "calendarTimeZone" "calendar_time_zone" Standard (Text) false SIMPLE Content (Some(""))
        "The time zone of a value that states none.";
    CalendarObserveDst "calendarObserveDST" "calendar_observe_dst" Standard (words::<keywords::YesNo>()) false SIMPLE Content (Some("yes"))
        "Whether that time zone keeps daylight saving time.";
    CalendarFirstDayOfWeek "calendarFirstDayOfWeek" "calendar_first_day_of_week" Standard (Words(&["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"])) false SIMPLE Content (Some("Monday"))
        "The day on which a week starts.";
    CalendarDaysInFirstWeek "calendarDaysInFirstWeek" "calendar_days_in_first_week" Standard (Count) false SIMPLE Content (Some("4"))
        "How many days of the first week must fall in the new year.";
    CalendarCenturyStart "calendarCenturyStart" "calendar_century_start" Standard (Count) false SIMPLE Content (Some("53"))
        "The last two digits of the first year in the hundred that hold the current one.";
    CalendarLanguage "calendarLanguage" "calendar_language" Standard (Text) true SIMPLE Content (Some("en"))
        "The language of the names of months and days.";
    TextCalendarJustification "textCalendarJustification" "text_calendar_justification" Standard (words::<keywords::Justification>()) false SIMPLE Content (Some("left"))
        "Where a padded date or time lies.";
    TextCalendarPadCharacter "textCalendarPadCharacter" "text_calendar_pad_character" Standard (Literal) false SIMPLE Content (Some("%SP;"))
        "The padding of a date or time.";
    BinaryCalendarRep "binaryCalendarRep" "binary_calendar_rep" Standard (Words(&["packed", "bcd", "ibm4690Packed", "binarySeconds", "binaryMilliseconds"])) false SIMPLE Content (Some("binarySeconds"))
        "The form of a binary date or time.";
    BinaryCalendarEpoch "binaryCalendarEpoch" "binary_calendar_epoch" Standard (Text) false SIMPLE Content (Some("1970-01-01T00:00:00"))
        "The moment from which seconds or milliseconds count.";
    // Nils (section 13.16)
    NilKind "nilKind" "nil_kind" Standard (words::<keywords::NilKind>()) false ELEMENT Content (Some("literalValue"))
        "How `nilValue` is compared with the data.";
    NilValue "nilValue" "nil_value" Standard (Literals) false ELEMENT Content (Some("%ES;"))
        "The values that mean nil. The first is written.";
    NilValueDelimiterPolicy "nilValueDelimiterPolicy" "nil_value_delimiter_policy" Standard (words::<keywords::DelimiterPolicy>()) false ELEMENT Content (Some("both"))
        "Which of the initiator and terminator surround a nil value.";
    UseNilForDefault "useNilForDefault" "use_nil_for_default" Standard (words::<keywords::YesNo>()) false SIMPLE Content (Some("no"))
        "Whether nil takes the place of the default value.";
    // Groups (sections 14 and 15)
    SequenceKind "sequenceKind" "sequence_kind" Standard (words::<keywords::SequenceKind>()) false SEQUENCE Framing (Some("ordered"))
        "Whether the members may come in any order.";
    InitiatedContent "initiatedContent" "initiated_content" Standard (words::<keywords::YesNo>()) false GROUP Framing (Some("no"))
        "Whether finding a member's initiator commits to that member.";
    Separator "separator" "separator" Standard (Literals) true SEQUENCE Framing (Some(""))
        "The marks that may stand between members. The first is written.";
    SeparatorPosition "separatorPosition" "separator_position" Standard (words::<keywords::SeparatorPosition>()) false SEQUENCE Framing (Some("infix"))
        "Whether a separator stands before, between or after the members.";
    SeparatorSuppressionPolicy "separatorSuppressionPolicy" "separator_suppression_policy" Standard (words::<keywords::SeparatorSuppressionPolicy>()) false SEQUENCE Framing (Some("anyEmpty"))
        "When the separator of an empty member may be left out.";
    Floating "floating" "floating" Standard (words::<keywords::YesNo>()) false ELEMENT Content (Some("no"))
        "Whether the element may come anywhere in its sequence.";
    HiddenGroupRef "hiddenGroupRef" "hidden_group_ref" Standard (Reference) false SEQUENCE Local (None)
        "The group that a sequence hides. In Rust, use `Hidden<T>`.";
    ChoiceLengthKind "choiceLengthKind" "choice_length_kind" Standard (words::<keywords::ChoiceLengthKind>()) false CHOICE Framing (Some("implicit"))
        "Whether every branch fills `choiceLength`.";
    ChoiceLength "choiceLength" "choice_length" Standard (Count) false CHOICE Framing (None)
        "The length of the choice, in bytes.";
    ChoiceDispatchKey "choiceDispatchKey" "choice_dispatch_key" Standard (Expression) true CHOICE Local (None)
        "The string that selects a branch.";
    ChoiceBranchKey "choiceBranchKey" "choice_branch_key" Standard (Literals) false ALL Local (None)
        "The dispatch keys that select this branch.";
    // Occurrences and calculated values (sections 16 and 17)
    OccursCountKind "occursCountKind" "occurs_count_kind" Standard (words::<keywords::OccursCountKind>()) false ELEMENT Content (Some("implicit"))
        "How the number of occurrences is found.";
    OccursCount "occursCount" "occurs_count" Standard (Expression) true ELEMENT Content (None)
        "The number of occurrences.";
    OccursStopValue "occursStopValue" "occurs_stop_value" Standard (Literals) false ELEMENT Content (None)
        "The values that end an array. The first is written.";
    InputValueCalc "inputValueCalc" "input_value_calc" Standard (Expression) true SIMPLE Local (None)
        "The value of an element that takes no room in the data.";
    OutputValueCalc "outputValueCalc" "output_value_calc" Standard (Expression) true SIMPLE Local (None)
        "The value that is written, whatever is stored.";
    // Extensions of Apache Daffodil
    AlignmentKind "alignmentKind" "alignment_kind" Daffodil (words::<keywords::AlignmentKind>()) false ALL Content (Some("automatic"))
        "`manual` turns off every alignment, that of text included.";
    ChoiceBranchKeyRanges "choiceBranchKeyRanges" "choice_branch_key_ranges" Daffodil (Integers) false ALL Local (None)
        "Pairs of bounds for the integer dispatch keys that select this branch.";
    Layer "layer" "layer" Daffodil (Reference) false SEQUENCE Local (None)
        "The transform or checksum that the sequence's data passes through.";
    ObjectKind "objectKind" "object_kind" Daffodil (Words(&["bytes", "chars"])) false SIMPLE Content (None)
        "`bytes` reads an `xs:anyURI` element as opaque bytes.";
    ParseUnparsePolicy "parseUnparsePolicy" "parse_unparse_policy" Daffodil (words::<keywords::ParseUnparsePolicy>()) false ELEMENT Content (Some("both"))
        "The directions in which the format may be used.";
    RepType "repType" "rep_type" Daffodil (Reference) false SIMPLE Local (None)
        "The integer type that stands in the data for an enumeration.";
    RepValues "repValues" "rep_values" Daffodil (Integers) false ENUMERATION Local (None)
        "The integers that stand for this value. The first is written.";
    RepValueRanges "repValueRanges" "rep_value_ranges" Daffodil (Integers) false ENUMERATION Local (None)
        "Pairs of bounds for further integers that stand for this value.";
    // Additions of this implementation
    SkipByteOrderMark "skipByteOrderMark" "skip_byte_order_mark" Own (words::<keywords::YesNo>()) false GROUP Framing (Some("yes"))
        "Whether a Unicode byte order mark at the start of the document is skipped.";
    CalendarFractionDigits "calendarFractionDigits" "calendar_fraction_digits" Own (Count) false SIMPLE Content (None)
        "Cuts a fraction of a second to this many digits, from 3 to 9, under `I` or more than three `S`. Without it, all are kept.";
    HexCase "hexCase" "hex_case" Own (words::<keywords::LetterCase>()) false SIMPLE Content (None)
        "The case in which the digits of base 16 are written. Without it, they are in lower case. Parsing takes both.";
    Dialect "dialect" "dialect" Own (words::<keywords::Dialect>()) false ELEMENT Content (Some("standard"))
        "`daffodil` gives the values of Apache Daffodil where they differ from the standard's.";
    StrictParse "strictParse" "strict_parse" Own (words::<keywords::YesNo>()) false GROUP Framing (Some("no"))
        "Whether parsing refuses bytes left unread inside a length, and a bad optional value that a later member takes.";
    StrictUnparse "strictUnparse" "strict_unparse" Own (words::<keywords::YesNo>()) false GROUP Framing (Some("yes"))
        "Whether unparsing refuses data that would read back as another value.";
}
