//! Loaded schemas, through the public interface.

#![forbid(unsafe_code)]

use std::sync::Arc;

use dfdl_core::Decimal;
use dfdl_core::chrono::NaiveDate;
use dfdl_schema::infoset::{Format, Reader, Writer};
use dfdl_schema::layer::{Decoded, Layer, LayerContext, LayerError};
use dfdl_schema::{ErrorKind, Importer, Limits, LoadErrorKind, Loader, Options, Schema};

fn importer(elements: &str) -> Importer {
    let text = format!(
        r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:ex="urn:example"
            xmlns:fn="http://www.w3.org/2005/xpath-functions"
            xmlns:dfdl="http://www.ogf.org/dfdl/dfdl-1.0/"
            xmlns:dfdlx="http://www.ogf.org/dfdl/dfdl-1.0/extensions">
          <xs:include schemaLocation="org/apache/daffodil/xsd/DFDLGeneralFormat.dfdl.xsd"/>
          <xs:annotation><xs:appinfo source="http://www.ogf.org/dfdl/">
            <dfdl:format ref="GeneralFormat" lengthKind="delimited"/>
          </xs:appinfo></xs:annotation>
          {elements}
        </xs:schema>"#
    );
    Importer::from_text(text, "test.xsd")
}

const SALES: &str = r#"
    <xs:simpleType name="Code" dfdl:textNumberPattern="0"><xs:restriction base="xs:int"/></xs:simpleType>
    <xs:simpleType name="Size" dfdlx:repType="Code"><xs:restriction base="xs:string">
      <xs:enumeration value="small" dfdlx:repValues="2 1"/>
      <xs:enumeration value="large" dfdlx:repValueRanges="5 9"/>
    </xs:restriction></xs:simpleType>
    <xs:group name="Version"><xs:sequence>
      <xs:element name="version" type="xs:string" dfdl:outputValueCalc="{ 'v1' }"/>
    </xs:sequence></xs:group>
    <xs:element name="sales"><xs:complexType>
      <xs:sequence dfdl:separator="%LF;" dfdl:separatorPosition="postfix">
        <xs:sequence dfdl:hiddenGroupRef="Version"/>
        <xs:element name="sale" minOccurs="0" maxOccurs="unbounded"><xs:complexType>
          <xs:sequence dfdl:separator=",">
            <xs:element name="name"><xs:simpleType><xs:restriction base="xs:string">
              <xs:pattern value="[a-z]+"/>
            </xs:restriction></xs:simpleType></xs:element>
            <xs:element name="size" type="Size"/>
            <xs:choice>
              <xs:element name="price" type="xs:decimal" dfdl:textNumberPattern="0.00"/>
              <xs:element name="due" type="xs:date" dfdl:initiator="@" dfdl:calendarTimeZone=""
                  dfdl:calendarPatternKind="explicit" dfdl:calendarPattern="yyyyMMdd"/>
            </xs:choice>
          </xs:sequence>
        </xs:complexType></xs:element>
        <xs:element name="count" type="xs:int" dfdl:initiator="=" dfdl:textNumberPattern="0"
            dfdl:outputValueCalc="{ fn:count(../sale) }"/>
      </xs:sequence>
    </xs:complexType></xs:element>"#;

const DATA: &[u8] = b"v1\ntea,2,1.50\nurn,5,@20250131\n=2\n";

fn sales() -> Schema {
    Schema::load(importer(SALES)).unwrap()
}

#[test]
fn a_document_shows_its_elements() {
    let (schema, data) = (sales(), DATA.to_vec());
    let document = schema.parse(&data, &Options::new()).unwrap().value;
    let root = document.root();
    let names: Vec<_> = root.children().map(|child| child.name()).collect();
    assert_eq!(
        (root.name(), names),
        ("sales", vec!["sale", "sale", "count"])
    );

    let [tea, urn] = [0, 1].map(|index| root.children().nth(index).unwrap());
    let name = tea.child("name").unwrap().get::<&str>().unwrap();
    assert!(name == "tea" && data.as_ptr_range().contains(&name.as_ptr()));
    assert_eq!(urn.child("size").unwrap().text().unwrap(), "large");
    assert_eq!(
        tea.child("price").unwrap().get(),
        Some(Decimal::new(150, 2))
    );
    assert_eq!(tea.child("price").unwrap().get::<u8>(), None);
    assert_eq!(
        urn.child("due").unwrap().get(),
        NaiveDate::from_ymd_opt(2025, 1, 31)
    );
    assert!(urn.child("price").is_none());
}

#[test]
fn it_unparses_from_a_value_and_from_each_infoset() {
    let (schema, options) = (sales(), Options::new().verify(true));
    let document = schema.parse(DATA, &options).unwrap().value;
    let (xml, json) = (document.to_xml().unwrap(), document.to_json().unwrap());
    for again in [
        document.clone(),
        schema.read_xml(&xml).unwrap(),
        schema.read_json(&json).unwrap(),
    ] {
        assert_eq!(again.unparse(&options).unwrap().bytes, DATA);
    }
    let error = schema.read_xml(&xml.replace("small", "tiny")).unwrap_err();
    assert_eq!(error.path(), "/sales/sale[1]/size");
}

#[test]
fn bad_input_has_errors_findings_and_limits() {
    let schema = sales();
    let error = schema
        .parse(b"v1\ntea,4,1\n=1\n", &Options::new())
        .unwrap_err();
    assert!(
        error.to_string().contains("in /sales/sale[1]/size"),
        "{error}"
    );

    let parsed = schema.parse(b"v1\nTEA,1,1\n=1\n", &Options::new().validate(true));
    assert_eq!(parsed.unwrap().findings[0].path(), "/sales/sale[1]/name");

    let mut limits = Limits::default();
    limits.depth = 2;
    let error = schema
        .parse(DATA, &Options::new().limits(limits))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);

    assert!(
        schema
            .parse_partial(&DATA[..9], &Options::new())
            .unwrap()
            .is_none()
    );
    let error = Schema::load(importer(SALES).root("sale")).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Usage);
}

#[test]
fn items_and_messages_are_streamed() {
    let schema = sales();
    let data = &b"v1\ntea,2,1.50\nurn,x\npot,9,3\n=3\n"[..];
    let mut items = schema.items(data, Options::new()).unwrap().skip_errors();
    let outcomes = items.by_ref().map(|item| match item {
        Ok(item) => item.element().child("name").unwrap().get().unwrap(),
        Err(error) => String::from_utf8(error.skipped().unwrap().bytes.clone()).unwrap(),
    });
    assert_eq!(outcomes.collect::<Vec<_>>(), ["tea", "urn,x\n", "pot"]);
    assert_eq!(items.root().child("count").unwrap().get(), Some(3));
    assert!(
        schema
            .items_at("/sales/count", data, Options::new())
            .is_err()
    );

    let twice = DATA.repeat(2);
    let messages = schema.messages(&twice[..], Options::new());
    let written = messages.map(|message| message.unwrap().unparse(&Options::new()).unwrap().bytes);
    assert_eq!(written.collect::<Vec<_>>(), [DATA, DATA]);
}

/// The limits are far below the size of the document, so it cannot have been held whole.
#[test]
fn a_large_document_goes_straight_to_its_infoset_and_back() {
    let line = format!("{},2,1.50\n", "a".repeat(500));
    let data = format!("v1\n{}=2500\n", line.repeat(2500)).into_bytes();
    let mut limits = Limits::default();
    (limits.stream_buffer, limits.output_size) = (300_000, 300_000);
    let (schema, options) = (sales(), Options::new().limits(limits));
    let (mut json, mut again) = (Vec::new(), Vec::new());
    let (writer, reader) = (Writer::new(Format::Json), Reader::new(Format::Json));
    schema
        .parse_to_infoset(&data[..], &writer, &mut json, &options)
        .unwrap();
    schema
        .unparse_infoset(&reader, &json[..], &mut again, &options)
        .unwrap();
    assert!(again == data);
}

struct Invert;

impl Layer for Invert {
    fn decode<'d>(input: &'d [u8], _: &mut LayerContext<'_>) -> Result<Decoded<'d>, LayerError> {
        Ok(Decoded::rest(
            input.iter().map(|byte| !byte).collect::<Vec<_>>(),
        ))
    }

    fn encode(
        content: &[u8],
        out: &mut Vec<u8>,
        _: &mut LayerContext<'_>,
    ) -> Result<(), LayerError> {
        out.extend(content.iter().map(|byte| !byte));
        Ok(())
    }
}

const EXTENDED: &str = r#"
    <xs:element name="note"><xs:complexType><xs:sequence dfdlx:layer="ex:invert">
      <xs:element name="text" type="xs:string"/>
      <xs:element name="signed" type="xs:string" dfdl:inputValueCalc="{ ex:sign(../text, 2) }"/>
    </xs:sequence></xs:complexType></xs:element>"#;

#[test]
fn it_calls_the_users_layers_and_functions_and_drops_them() {
    let signature = Arc::new("!".to_owned());
    let held = Arc::clone(&signature);
    let schema = Loader::new(importer(EXTENDED))
        .layer::<Invert>("invert")
        .function("ex:sign", move |text: String, times: usize| {
            text + &held.repeat(times)
        })
        .load()
        .unwrap();
    let data = [!b'h', !b'i'];
    let document = schema.parse(&data, &Options::new()).unwrap().value;
    assert_eq!(
        format!("{document:?}"),
        r#"note: [text: "hi", signed: "hi!!"]"#
    );
    assert_eq!(document.unparse(&Options::new()).unwrap().bytes, data);
    drop(document);
    drop(schema);
    assert_eq!(Arc::strong_count(&signature), 1);

    let error = Schema::load(importer(EXTENDED)).unwrap_err().to_string();
    assert!(
        error.contains("Loader::layer") && error.contains("Loader::function"),
        "{error}"
    );
}

#[test]
fn threads_share_a_schema() {
    let schema = Arc::new(sales());
    let convert = |schema: Arc<Schema>| {
        move || {
            schema
                .parse(DATA, &Options::new())
                .unwrap()
                .value
                .to_xml()
                .unwrap()
        }
    };
    let threads = [(); 4].map(|()| std::thread::spawn(convert(Arc::clone(&schema))));
    let expected = convert(schema)();
    assert!(
        threads
            .into_iter()
            .all(|thread| thread.join().unwrap() == expected)
    );
}

/// Parsing and unparsing fill the caches of the plans, which must be freed too.
#[test]
fn a_dropped_schema_keeps_no_memory() {
    let options = Options::new().validate(true);
    let load_and_drop = || {
        let schema = sales();
        let document = schema.parse(DATA, &options).unwrap().value;
        let xml = document.to_xml().unwrap();
        schema.read_xml(&xml).unwrap().unparse(&options).unwrap();
    };
    // What the process sets up once is not the schema's.
    load_and_drop();
    let counts = allocation_counter::measure(|| (0..1000).for_each(|_| load_and_drop()));
    assert!(counts.count_total > 1000);
    assert_eq!(counts.bytes_current, 0);
}

#[test]
fn a_small_schema_cannot_ask_for_a_huge_value() {
    let types = |count: usize, members: &dyn Fn(usize) -> String| {
        let definition = |at| {
            format!(
                r#"<xs:complexType name="t{at}"><xs:sequence>{}</xs:sequence></xs:complexType>"#,
                members(at + 1)
            )
        };
        let definitions: String = (0..count).map(definition).collect();
        importer(&format!(
            r#"<xs:element name="root" type="t0"/>{definitions}<xs:complexType name="t{count}"><xs:sequence/></xs:complexType>"#
        ))
    };
    let doubling = types(60, &|next| {
        format!(r#"<xs:element name="a" type="t{next}"/><xs:element name="b" type="t{next}"/>"#)
    });
    let error = Schema::load(doubling).unwrap_err();
    assert!(error.to_string().contains("too large to load"), "{error}");

    let absent =
        |at| format!(r#"<xs:element name="e{at}" type="xs:int" minOccurs="0" maxOccurs="0"/>"#);
    let wide = types(2, &|next| match next {
        1 => {
            r#"<xs:element name="row" type="t1" minOccurs="900000" maxOccurs="900000"/>"#.to_owned()
        }
        _ => (0..2000).map(absent).collect(),
    });
    let schema = Schema::load(wide).unwrap();
    let parsed = schema.parse(b"", &Options::new()).unwrap_err();
    let read = schema.read_xml("<root/>").unwrap_err();
    for error in [parsed, read] {
        assert!(error.message().contains("`Limits::members`"), "{error}");
    }
}

#[test]
fn a_dispatch_key_chooses_among_branches_that_an_infoset_cannot_tell_apart() {
    let elements = r#"<xs:element name="message"><xs:complexType><xs:sequence>
      <xs:element name="kind" type="xs:string" dfdl:terminator=":"/>
      <xs:choice dfdl:choiceDispatchKey="{ kind }">
        <xs:sequence dfdl:choiceBranchKey="a" dfdl:initiator="A"/>
        <xs:sequence dfdl:choiceBranchKey="b" dfdl:initiator="B">
          <xs:element name="note" type="xs:int" minOccurs="0" dfdl:initiator="="/>
        </xs:sequence>
        <xs:sequence dfdl:choiceBranchKey="c"><xs:element name="count" type="xs:int"/></xs:sequence>
      </xs:choice>
    </xs:sequence></xs:complexType></xs:element>"#;
    let schema = Schema::load(importer(elements)).unwrap();
    let unparse = |kind: &str| {
        let infoset = format!("<message><kind>{kind}</kind></message>");
        let document = schema.read_xml(&infoset);
        let unparsed = document
            .unwrap()
            .unparse(&Options::new().strict_unparse(true));
        unparsed
            .map(|unparsed| unparsed.bytes)
            .map_err(|error| error.to_string())
    };
    assert_eq!(unparse("a").unwrap(), b"a:A");
    assert_eq!(unparse("b").unwrap(), b"b:B");
    let refusal = unparse("c").unwrap_err();
    assert!(refusal.contains("the branch is number 1"), "{refusal}");
    assert!(refusal.ends_with("selects number 3"), "{refusal}");
}

#[test]
fn a_group_whose_members_are_mostly_absent_keeps_the_others_in_their_places() {
    let fields: String = (0..70)
        .map(|at| {
            format!(
                r#"<xs:element name="f{at}" type="xs:int" minOccurs="0" maxOccurs="2"
                    dfdl:initiator="{at}=" dfdl:terminator=";" dfdl:textNumberPattern="0"/>"#
            )
        })
        .collect();
    let elements = format!(
        r#"<xs:element name="message"><xs:complexType><xs:sequence>
          <xs:element name="fields"><xs:complexType><xs:sequence>{fields}</xs:sequence></xs:complexType></xs:element>
          <xs:element name="sum" type="xs:int"
              dfdl:inputValueCalc="{{ ../fields/f3[2] + ../fields/f69[1] + fn:count(../fields/f0) }}"/>
        </xs:sequence></xs:complexType></xs:element>"#
    );
    let (schema, options) = (Schema::load(importer(&elements)).unwrap(), Options::new());
    let data = b"3=1;3=2;63=4;64=5;69=6;";
    let document = schema.parse(data, &options).unwrap().value;
    let json: String = document.to_json().unwrap().split_whitespace().collect();
    let expected = r#"{"message":{"fields":{"f3":[1,2],"f63":[4],"f64":[5],"f69":[6]},"sum":8}}"#;
    assert_eq!(json, expected);
    assert_eq!(document.unparse(&options).unwrap().bytes, data);
    let read = schema.read_json(expected).unwrap();
    assert_eq!(read.unparse(&options).unwrap().bytes, data);
}
