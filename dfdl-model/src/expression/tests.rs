use super::plan::{Expression, Term};
use super::*;
use crate::plan::Arena;
use crate::value::SimpleType::{self, HexBinary, Int, String as Text};

const URI: &str = "urn:shop";

/// Each element's name, parents, type and whether it is an array. `price` has two contexts of use.
const ELEMENTS: [(&str, &[usize], Option<SimpleType>, bool); 9] = [
    ("order", &[], None, false),
    ("count", &[0], Some(Int), false),
    ("item", &[0], None, true),
    ("gift", &[0], None, false),
    ("price", &[2, 3], Some(Int), false),
    ("code", &[2], Some(Text), false),
    ("code", &[3], Some(Int), false),
    ("note", &[2], Some(Text), false),
    ("seal", &[0], Some(HexBinary), false),
];
const COUNT: usize = 1;
const PRICE: usize = 4;

struct Shop(usize);

impl Context for Shop {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let prefix = match prefix {
            "" | "s" => return Some(URI),
            "xsd" => "xs",
            "f" => "fn",
            "d" => "dfdl",
            other => other,
        };
        let standard = STANDARD_PREFIXES.iter().find(|entry| entry.0 == prefix);
        standard.map(|entry| entry.1)
    }

    fn step_policy(&self) -> StepPolicy {
        StepPolicy::DefaultNamespace
    }

    fn variable(&mut self, name: QName<'_>) -> Result<VariableUse, String> {
        match name.local {
            "rate" => Ok(VariableUse {
                name: "shop:rate".to_owned(),
                ty: Some(Int),
            }),
            _ => Err(format!("no variable `{name}`")),
        }
    }

    fn function(&mut self, name: QName<'_>) -> Result<FunctionUse, String> {
        Err(format!("no function `{name}`"))
    }

    fn current(&self) -> Vec<Place> {
        vec![Place::Element(self.0)]
    }

    fn parents(&self, element: usize) -> Vec<Place> {
        match ELEMENTS[element].1 {
            [] => vec![Place::Document],
            parents => parents.iter().copied().map(Place::Element).collect(),
        }
    }

    fn children(&self, place: Place) -> Option<Vec<usize>> {
        let children = (0..ELEMENTS.len()).filter(|&child| self.parents(child).contains(&place));
        Some(children.collect())
    }

    fn declaration(&self, element: usize) -> Declaration<'_> {
        let (name, _, ty, array) = ELEMENTS[element];
        let ty = ty.map_or(ElementType::Complex, ElementType::Simple);
        Declaration {
            name,
            namespace: URI,
            ty,
            array,
            optional: false,
        }
    }
}

fn compiled<'p>(
    arena: &'p Arena,
    text: &str,
    at: usize,
) -> Result<&'p Expression<'p>, Vec<Mistake>> {
    compile(
        arena,
        &format!("{{ {text} }}"),
        None,
        Purpose::Property,
        &mut Shop(at),
    )
}

/// Each line is an expression, `=>`, and what is expected of it.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    let rows = table.lines().filter_map(|line| line.split_once("=>"));
    rows.map(|(text, expected)| (text.trim(), expected.trim()))
}

fn assert_values(table: &str) {
    for (text, expected) in rows(table) {
        let arena = Arena::new();
        let value = compiled(&arena, text, COUNT)
            .map(|plan| plan.constant().map(|value| value.to_string()));
        assert_eq!(value, Ok(Some(expected.to_owned())), "{text}");
    }
}

fn assert_mistakes(at: usize, table: &str) {
    for (text, expected) in rows(table) {
        let mistakes = compiled(&Arena::new(), text, at).err().unwrap_or_default();
        assert!(
            matches!(&mistakes[..], [only] if only.message.contains(expected)),
            "{text}: {mistakes:?}"
        );
    }
}

#[test]
fn operators_bind_as_in_xpath() {
    assert_values(
        "1 + 2 * 3 - 4 => 3
         10 - 2 - 3 => 5
         - -2 * -3 => -6
         1 eq 1 or 1 eq 2 and 1 eq 3 => true
         if (0) then 1 else if ('') then 2 else if (0.5) then 3 else 4 => 3
         fn:false() and fn:error() => false
         (: a (: nested :) comment :) 'it''s' => it's
         (7)[1] => 7",
    );
}

#[test]
fn integers_and_decimals_are_exact() {
    assert_values(
        "0.1 + 0.2 eq 0.3 => true
         9223372036854775807 + 1 => 9223372036854775808
         170141183460469231731687303715884105727 * 2 - 1 => 340282366920938463463374607431768211453
         -9223372036854775808 idiv -1 => 9223372036854775808
         7 div 2 => 3.5
         1 div 1048576 => 0.00000095367431640625
         -2 div 3 => -0.6666666666666666666666666666666667
         100000000000000000000000000000000000000001 div 1 => 100000000000000000000000000000000000000001
         -7 idiv 2 => -3
         -7 mod 2 => -1
         10.5 mod 3 => 1.5
         1 div 0e0 => INF
         5 idiv xs:double('INF') => 0
         xs:double('NaN') ne xs:double('NaN') => true
         xs:float(0.1) eq 0.1 => true",
    );
}

#[test]
fn rounding_follows_each_function() {
    assert_values(
        "fn:round(2.5) => 3
         fn:round(-2.5) => -2
         fn:round(0.49999999999999994e0) => 0.0
         fn:round(-100000000000000000000000000000000000000000.5) => -100000000000000000000000000000000000000000
         fn:floor(-0.1) => -1
         fn:ceiling(-0.9) => 0
         fn:abs(-1.5) => 1.5
         fn:round-half-to-even(2.5) => 2
         fn:round-half-to-even(35612.25, -2) => 35600
         fn:round-half-to-even(xs:float('3.000035'), 5) => 3.00004
         fn:round-half-to-even(12.5, -99999999999) => 0
         fn:round-half-to-even(12.5e0, 99999999999) => 12.5",
    );
}

#[test]
fn strings_count_characters() {
    assert_values(
        "fn:substring('größer', 3, 2) => öß
         fn:substring('12345', 1.5, 2.6) => 234
         fn:substring('12345', -3, 5) => 1
         fn:substring('12345', -1 div 0e0, 1 div 0e0) =>
         fn:string-length('größer') => 6
         fn:upper-case('größer') => GRÖSSER
         fn:substring-after('a=b=c', '=') => b=c
         fn:substring-before('abc', 'x') =>
         fn:concat(1, '-', 2.50, fn:true()) => 1-2.5true
         dfdl:encodeDFDLEntities('5% off') => 5%%%SP;off
         dfdl:decodeDFDLEntities('%#x41;%%%NL;% b%SP;c') => A%%NL;% b c
         dfdl:containsDFDLEntities('50%;') => false",
    );
}

#[test]
fn calendars_come_apart_and_together() {
    assert_values(
        "fn:seconds-from-time(xs:time('10:20:30.25')) => 30.25
         fn:dateTime(xs:date('2001-02-03+01:00'), xs:time('04:05:06')) => 2001-02-03T04:05:06+01:00
         dfdl:timeZoneFromDate(xs:date('2001-02-03-03:30')) => -03:30
         xs:date(xs:dateTime('2001-02-03T04:05:06')) => 2001-02-03
         xs:time('12:00:00+01:00') eq xs:time('11:00:00Z') => true",
    );
}

/// The first rows are the examples of section 18.5.4.
#[test]
fn bits_have_the_width_of_their_type() {
    assert_values(
        "dfdl:unsignedInt('xa1b2c3d4') => 2712847316
         dfdl:int('xFFFFFFFF') => -1
         dfdl:byte('x80') => -128
         dfdl:hexBinary(xs:unsignedByte(208)) => D0
         dfdl:hexBinary(208) => 00D0
         dfdl:hexBinary(-2084) => F7DC
         dfdl:testBit(5, 3) => true
         dfdl:setBits(1, 1, 0, fn:true(), 0, 0, 0, 0) => 11
         dfdlx:leftShift(xs:byte(65), 1) => -126
         dfdlx:rightShift(xs:byte(-128), 7) => -1
         dfdlx:bitNot(dfdlx:bitAnd(xs:unsignedByte(255), 15)) => 240
         dfdlx:doubleFromRawLong(dfdlx:doubleToRawLong(-1.5)) => -1.5
         math:pow(2, -3) => 0.125",
    );
}

#[test]
fn syntax_mistakes_say_what_to_write() {
    assert_mistakes(
        COUNT,
        "=> expected a value or a path, found `}`
         . = 1 => write `eq`
         . / 2 => write `div`
         1 lt 2 lt 3 => do not chain
         1 + if (1) then 2 else 3 => needs parentheses
         if (1) then 2 => expected `else`
         'open => no closing
         1 (: open => no closing
         ancestor::order => no axis `ancestor`
         //count => `//`
         ../* => wildcard
         ../$rate => variable cannot be a step
         ../seal/text() => cannot be a step
         fn:contians('a', 'b') => did you mean `fn:contains`?
         fn:abs() => takes 1 argument, but has 0
         ../x:count => prefix `x`",
    );
}

#[test]
fn types_and_constants_are_checked() {
    assert_mistakes(
        COUNT,
        "1 + 'a' => expected a number, but this is an xs:string
         $rate eq 'a' => cannot compare an xs:int with an xs:string
         ../seal lt 1 => has an order
         .. => complex element
         fn:year-from-date(xs:dateTime('2001-02-03T04:05:06')) => expected an xs:date
         xs:time(xs:date('2001-02-03')) => cast to xs:time
         1 + (if (.) then 1 else 'a') => xs:string
         xs:byte(128) => byte
         1 div 0 => division by zero
         dfdl:byte('x0A3') => hexadecimal digits
         dfdl:valueLength(., 'words') => `words`
         dfdl:valueLength(1, 'bits') => expected a path
         dfdl:checkConstraints(..) => simple element
         fn:exists(..) => current element
         fn:count(../seal) => occurs once
         dfdlx:bitOr(., xs:unsignedInt(1)) => signed",
    );
}

#[test]
fn a_path_must_hold_in_every_context_of_use() {
    assert!(compiled(&Arena::new(), "../../count + xs:int(../code)", PRICE).is_ok());
    assert_mistakes(
        PRICE,
        "../note => `gift` has no element `note`
         ../code + 1 => xs:string
         ../../cuont => did you mean `count`?
         code => did you mean `../code`?
         ../../../.. => past the root
         ../../count[1] => only an array
         ../../item['1']/price => index
         parent::order/code => not `order`
         ../Q{}code => in the namespace `urn:shop`",
    );
}

#[test]
fn integers_may_be_hexadecimal() {
    assert_values(
        "0xC000 => 49152
         0Xff + 0x0 => 255
         -0x10 => -16
         0x1e3 => 483
         0xFFFFFFFFFFFFFFFF => 18446744073709551615
         dfdlx:bitAnd(xs:unsignedShort(0xC00C), 0x3FFF) => 12",
    );
    assert_mistakes(
        COUNT,
        "0x => hexadecimal digits\n0x1G => hexadecimal digits",
    );
    assert_eq!(super::hexadecimal_literal("{ a[0x1] }"), Some("0x1"));
    assert_eq!(super::hexadecimal_literal("{ '0x1' eq ../a0x1 }"), None);
}

#[test]
fn all_mistakes_are_reported_at_their_spans() {
    let text = "{ $missing + ../none }";
    let mistakes =
        compile(&Arena::new(), text, None, Purpose::Assert, &mut Shop(COUNT)).unwrap_err();
    let places: Vec<_> = mistakes
        .into_iter()
        .map(|mistake| &text[mistake.span])
        .collect();
    assert_eq!(places, ["missing", "none"]);
}

#[test]
fn depth_is_bounded_but_chains_are_not() {
    let many = |part: &str| part.repeat(100_000);
    for text in [
        many("(") + "1",
        many("1 + ") + "1",
        many("../") + "a",
        many("a[") + "1",
        many("fn:abs("),
    ] {
        assert_mistakes(COUNT, &format!("{text} => nested too deeply"));
    }
    assert_values(&format!("{}7 => 7", "if (0) then 1 else ".repeat(2000)));
    assert_values(&format!("{}1 => true", "0 or ".repeat(2000)));
    assert_values(&format!("{}1 => 128", "1 + ".repeat(127)));
    assert_values(&format!("{}1{} => 1", "fn:abs(".repeat(47), ")".repeat(47)));
}

#[test]
fn constants_fold_to_the_required_type() {
    let arena = Arena::new();
    let plan = compile(
        &arena,
        "{ 9 div 2 }",
        Some(Int),
        Purpose::Property,
        &mut Shop(COUNT),
    );
    assert!(matches!(plan.unwrap().term, Term::Int(4)));
}

#[test]
fn reach_is_the_highest_element_seen() {
    let reach = |text| compiled(&Arena::new(), text, PRICE).unwrap().reach();
    assert_eq!(reach("$rate"), Reach::Nowhere);
    assert_eq!(reach("../code/../../count"), Reach::Up(2));
    assert_eq!(reach("fn:count(..)"), Reach::Up(2));
    assert_eq!(reach("dfdl:occursIndex()"), Reach::Document);
}

#[test]
fn canonical_text_changes_only_names() {
    let text = "{ xsd:int( ../s:item[$s:rate]/code ) (: s:x :) + f:string-length($d:encoding) }";
    assert_eq!(
        canonical(text, &mut Shop(COUNT), &|local| local == "code").unwrap(),
        "{ xs:int( ../item[$shop:rate]/Q{urn:shop}code ) (: s:x :) + fn:string-length($dfdl:encoding) }"
    );
}

#[test]
fn every_cut_of_an_expression_compiles_or_is_a_mistake() {
    let text =
        "if (fn:exists(../item[$rate - 1]/Q{urn:shop}note)) (: é :) then 'é''' else -.5e+1 div 2";
    assert!(compiled(&Arena::new(), text, COUNT).is_ok());
    let cuts = || text.char_indices().map(|(at, _)| at);
    for (start, end) in cuts().flat_map(|start| cuts().map(move |end| (start, end))) {
        let cut = format!("{{ {}{} }}", &text[..start], &text[end..]);
        let result =
            compile(&Arena::new(), &cut, None, Purpose::Assert, &mut Shop(COUNT)).map(drop);
        for mistake in result.err().unwrap_or_default() {
            assert!(cut.get(mistake.span).is_some(), "{cut}");
        }
    }
}

/// Operands on both sides of the bounds of 64 and 128 bits take every route through the arithmetic.
#[test]
fn arithmetic_obeys_its_identities_at_every_size() {
    let numbers = [
        "3",
        "-7",
        "0.25",
        "-1.5",
        "9223372036854775807",
        "-9223372036854775808",
        "-170141183460469231731687303715884105728",
        "17014118346046923173168730371588410572.7",
        "1000000000000000000000000000000000000000000001",
        "0.0000000000000000000000000000000000000000000003",
    ];
    for (a, b) in numbers.iter().flat_map(|a| numbers.map(|b| (a, b))) {
        assert_values(&format!(
            "{a} + {b} - {b} eq {a} => true
             {a} * {b} div {b} eq {a} => true
             ({a} idiv {b}) * {b} + {a} mod {b} eq {a} => true
             fn:abs({a} mod {b}) lt fn:abs({b}) => true
             fn:floor({a} * {b}) eq -fn:ceiling(-({a} * {b})) => true"
        ));
    }
}

#[test]
fn a_constant_cannot_grow_without_bound() {
    let doubled = format!(
        "{}'%'{}",
        "dfdl:encodeDFDLEntities(".repeat(40),
        ")".repeat(40)
    );
    assert_mistakes(COUNT, &format!("{doubled} => too much text"));
}
