//! Expressions beyond integer arithmetic, and paths from the document.

tiers! {
    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Outer, representation = "binary", name = "log")]
    #[dfdl(define_variable(name = "first", type = "xs:date", default_value = "{ xs:date('2001-01-01') }"))]
    #[dfdl(define_variable(name = "text", direction = "parseOnly"), define_variable(name = "wide", type = "xs:boolean", default_value = "false"))]
    pub struct Log {
        #[dfdl(group)]
        flags: Flags,
        #[dfdl(occurs_count = "{ /log/map/dated }")]
        day: Option<Day>,
        #[dfdl(occurs_count = "{ if ($wide) then /log/more/count else 0 }")]
        readings: Vec<Reading>,
        tail: Tail,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", group)]
    pub struct Flags {
        map: Map,
        #[dfdl(max_occurs = 1, occurs_count = "{ /log/map/wide }")]
        more: Vec<More>,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", length_units = "bits")]
    pub struct Map {
        #[dfdl(length = 1, set_variable(name = "wide", value = "{ if (. eq 0) then fn:false() else fn:true() }"))]
        wide: u8,
        #[dfdl(length = 7)]
        dated: u8,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct More {
        count: u8,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner)]
    pub struct Day {
        #[dfdl(group)]
        parts: Hidden<Parts>,
        #[dfdl(group)]
        whole: Whole,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", group)]
    pub struct Parts {
        #[dfdl(output_value_calc = "{ xs:unsignedByte(fn:year-from-date(../date) mod 100) }")]
        year: u8,
        #[dfdl(output_value_calc = "{ fn:month-from-date(../date) }")]
        month: u8,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, group, define_variable(name = "text", direction = "parseOnly"))]
    #[dfdl(new_variable_instance(
        name = "text",
        default_value = "{ fn:concat(2000 + year, '-', if (month lt 10) then fn:concat('0', month) else '10', '-01') }"
    ))]
    pub struct Whole {
        #[dfdl(input_value_calc = "{ xs:date($text) }", assert = "{ . ge $first }")]
        date: Date,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Reading {
        #[dfdl(assert = "{ . * 0.5 lt 100 and fn:abs(. - /log/more[1]/count) ge dfdl:occursIndex() }")]
        level: u8,
        #[dfdl(length = 3, pattern = "[a-z]+")]
        #[dfdl(assert = "{ dfdl:checkConstraints(.) and fn:upper-case(fn:substring(., 2)) ne 'XX' }")]
        unit: String,
        #[dfdl(input_value_calc = "{ ../level * 1.5 }")]
        scaled: Decimal,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary")]
    pub struct Tail {
        #[dfdl(output_value_calc = "{ fn:count(../short) + 2 * fn:count(../long) }")]
        kind: u8,
        #[dfdl(group)]
        body: TailBody,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, group, choice_dispatch_key = "{ xs:string(./kind) }")]
    pub enum TailBody {
        #[dfdl(group, choice_branch_key = "1")]
        Brief(Short),
        #[dfdl(group, choice_branch_key = "2")]
        Full(Long),
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", group)]
    pub struct Short {
        short: u8,
    }

    #[derive(Dfdl, Debug)]
    #[dfdl(ref = Inner, representation = "binary", group)]
    pub struct Long {
        long: u16,
    }
}

agree!(
    functions_and_absolute_paths: Log,
    b"\x81\x02\x18\x03\x09kgs\x0bamp\x02\x01\x00",
    b"\x00\x01\x07",
);
