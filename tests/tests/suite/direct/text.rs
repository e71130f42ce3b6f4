//! Delimiters, padding, quotes and the suppression of separators.

tiers! {
    #[derive(DfdlFormat)]
    #[dfdl(escape_block_start = "\"", escape_block_end = "\"", escape_escape_character = "\"")]
    struct Quoted;

    #[derive(DfdlEnum, Debug)]
    pub enum Side {
        Buy,
        Sell,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ",", escape_scheme_ref = Quoted)]
    pub struct Row<'a> {
        id: u32,
        name: Cow<'a, str>,
        #[dfdl(simple_type = "xs:int")]
        change: i8,
        price: f64,
        amount: Decimal,
        #[dfdl(ref = Side)]
        side: Side,
        done: bool,
        day: NaiveDate,
        note: Option<&'a str>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = "%NL;", separator_position = "postfix")]
    pub struct Table<'a>(Vec<Row<'a>>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ",", encoding = "ISO-8859-1")]
    pub struct Line(#[dfdl(min_occurs = 1)] Vec<String>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = "%NL; ,,", encoding = "ISO-8859-1", output_new_line = "%CR;%LF;")]
    pub struct Lines(Option<Line>, Vec<Line>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ":", separator_suppression_policy = "trailingEmpty")]
    pub struct Trailing(u8, Option<String>, Option<u8>, #[dfdl(max_occurs = 2)] Vec<String>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ":", separator_suppression_policy = "trailingEmptyStrict")]
    pub struct Strict(u8, Option<u8>, Option<String>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = ":", separator_position = "prefix", separator_suppression_policy = "never")]
    pub struct Positional(Option<u8>, [String; 2], #[dfdl(default = "x")] String);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, separator = "/", assert = "{ fn:count(./field0) lt 4 }")]
    pub struct Nested(#[dfdl(occurs_count_kind = "parsed", min_occurs = 1)] Vec<u8>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = "+", terminator = "' ++", document_final_terminator_can_be_missing = true)]
    pub struct Segment {
        trailing: Trailing,
        strict: Strict,
        positional: Positional,
        #[dfdl(group)]
        nested: Nested,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, initiated_content = true)]
    pub enum Command {
        #[dfdl(initiator = "GO", separator = ",")]
        Go { x: i32, y: i32 },
        #[dfdl(initiator = "G")]
        Get(String),
        #[dfdl(group, initiator = "Q q")]
        Quit,
        #[dfdl(initiator = "(", terminator = ")")]
        Block(Box<Script>),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, separator = ";")]
    pub struct Script(Vec<Command>, #[dfdl(initiator = "#")] Option<u8>);

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, text_pad_kind = "padChar", text_trim_kind = "padChar")]
    pub struct Padded<'a> {
        #[dfdl(length = 4, length_units = "characters")]
        characters: &'a str,
        #[dfdl(length = 4, text_string_justification = "right", text_string_pad_character = "_")]
        bytes: Cow<'a, str>,
        #[dfdl(length = 3, text_number_pad_character = "0")]
        zeros: u16,
        #[dfdl(length = 2, text_pad_kind = "none", encoding = "ASCII")]
        filled: String,
        #[dfdl(length = 7, text_number_pattern = "#,##0.0")]
        grouped: Decimal,
        #[dfdl(terminator = ";", text_output_min_length = 3)]
        least: i64,
        #[dfdl(terminator = "%#rFF;")]
        raw: &'a [u8],
    }
}

agree!(
    quoted_fields: Table,
    b"1,plain,-5,2.5,10.50,Buy,true,2024-02-29\n22,\"a,\"\"b\"\"\n\",\"7\",1E3,-0.1,Sell,false,1999-12-31,caf\xc3\xa9\r\n",
);
agree!(empty_items_and_longer_delimiters: Lines, b"a,b\r\nc,\xe9\n\nd,,e\x85f\n");
agree!(separator_policies: Segment, b"1::3:a+2:4:b+:5:c:d:e+6/7'", b"1+2+:5:::e+6++");
agree!(initiated_branches: Script, b"GO1,-2;Gx;(q;(Q);#1);#22");
agree!(padding: Padded, b"ab  _\xc3\xa9x000cd1,234.5 -7;xyz\xff");
