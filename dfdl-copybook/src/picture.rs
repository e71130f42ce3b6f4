//! The character string of a `PICTURE` clause.

/// The most digits that a number may have. IBM allows 31, and other compilers 38.
const MAX_DIGITS: u64 = 38;
const MAX_EDITED: u64 = 249;

/// Each symbol with the number of times that it repeats. `C` stands for `CR`, and `D` for `DB`.
#[derive(Clone, Debug)]
pub(crate) struct Picture(Vec<(char, u64)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    /// Alphabetic, alphanumeric or national, edited or not.
    Text,
    Numeric,
    NumericEdited,
}

/// The digits that are stored, and how many places their point is from the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digits {
    pub count: u32,
    /// Negative after trailing `P`s.
    pub scale: i32,
    pub is_signed: bool,
}

impl Picture {
    /// Reads a picture in upper case.
    pub fn parse(text: &str, decimal_comma: bool) -> Result<Self, String> {
        let (mut symbols, mut rest) = (Vec::new(), text);
        while let Some(first) = rest.chars().next() {
            let is_pair = rest.starts_with("CR") || rest.starts_with("DB");
            if !is_pair && !"AXNGU9SVPZ*+-$£€¥.,B0/E".contains(first) {
                return Err(format!("`{first}` is not a symbol of a picture"));
            }
            rest = &rest[first.len_utf8() + usize::from(is_pair)..];
            let mut count = 1_u32;
            if let Some(inner) = rest.strip_prefix('(') {
                let (number, after) = inner.split_once(')').ok_or("a parenthesis is not closed")?;
                let parsed = number.parse().ok().filter(|&count| count > 0);
                (count, rest) = (
                    parsed.ok_or_else(|| format!("`{number}` is not a count"))?,
                    after,
                );
            }
            let symbol = match first {
                '.' if decimal_comma => ',',
                ',' if decimal_comma => '.',
                _ => first,
            };
            symbols.push((symbol, count.into()));
        }
        let picture = Self(symbols);
        picture.check().map(|()| picture).map_err(str::to_owned)
    }

    fn check(&self) -> Result<(), &'static str> {
        let category = self.category();
        Err(if self.has("AXNGU") && self.has("SVPZ*+-$£€¥.,ECD") {
            "a picture of text cannot have a sign, a point or numeric editing"
        } else if self.has("N") && self.has("AX9") {
            "`N` cannot be mixed with `A`, `X` or `9`"
        } else if self.count("S") > 1 || (self.has("S") && self.0[0].0 != 'S') {
            "`S` must come first, and only once"
        } else if self.count("V") > 1 {
            "a picture may have only one `V`"
        } else if category == Category::NumericEdited
            && self.count("P") + self.positions() > MAX_EDITED
        {
            "an edited number may have at most 249 characters"
        } else if category == Category::Numeric && self.count("9P") > MAX_DIGITS {
            "a number may have at most 38 digits"
        } else if self.positions() == 0 {
            "the picture has no digit or character"
        } else if category == Category::Numeric && digits(&self.symbols()).is_none() {
            "`P` must stand at one end of the digits, and `V` outside it"
        } else {
            return Ok(());
        })
    }

    pub fn category(&self) -> Category {
        if self.has("AXNGU") {
            Category::Text
        } else if self.0.iter().all(|run| "9SVP".contains(run.0)) {
            Category::Numeric
        } else {
            Category::NumericEdited
        }
    }

    fn count(&self, symbols: &str) -> u64 {
        self.0
            .iter()
            .filter(|run| symbols.contains(run.0))
            .map(|run| run.1)
            .sum()
    }

    pub fn has(&self, symbols: &str) -> bool {
        self.count(symbols) > 0
    }

    /// How many characters the picture stands for, without a separate sign.
    pub fn positions(&self) -> u64 {
        self.0.iter().map(|run| run.1).sum::<u64>() - self.count("SVP") + self.count("CD")
    }

    /// Every symbol written out. Only the picture of a number is sure to be short.
    pub fn symbols(&self) -> String {
        let runs = self.0.iter();
        runs.flat_map(|&(symbol, count)| std::iter::repeat_n(symbol, count as usize))
            .collect()
    }
}

/// The digits of a string of `S`, `9`, `V` and `P`, if those are in a possible order.
pub(crate) fn digits(symbols: &str) -> Option<Digits> {
    let number = symbols.trim_start_matches('S');
    let (first, last) = (number.find('9')?, number.rfind('9')?);
    let (before, middle, after) = (&number[..first], &number[first..=last], &number[last + 1..]);
    let count = middle.matches('9').count();
    let only_p = |text: &str| text.chars().all(|c| c == 'P').then_some(text.len() as i32);
    let scale = match (before, middle.split_once('V'), after) {
        _ if middle.contains('P') => return None,
        ("", Some((_, fraction)), "") => fraction.len() as i32,
        ("", None, _) => -only_p(after.strip_suffix('V').unwrap_or(after))?,
        (_, None, "") => count as i32 + only_p(before.strip_prefix('V').unwrap_or(before))?,
        _ => return None,
    };
    let digits = Digits {
        count: count as u32,
        scale,
        is_signed: number.len() < symbols.len(),
    };
    (u64::from(digits.precision()) <= MAX_DIGITS).then_some(digits)
}

impl Digits {
    /// The digits of the value, those of `P` included.
    pub fn precision(self) -> u32 {
        match self.scale {
            ..0 => self.count + self.scale.unsigned_abs(),
            scale => self.count.max(scale.unsigned_abs()),
        }
    }

    /// The digits as a DFDL pattern, with `V` or `P`.
    pub fn pattern(self) -> String {
        let (count, places) = (self.count as usize, self.scale.unsigned_abs() as usize);
        let zeros = |count| "0".repeat(count);
        match self.scale {
            ..=0 => zeros(count) + &"P".repeat(places),
            _ if places > count => "P".repeat(places - count) + &zeros(count),
            _ => format!("{}V{}", zeros(count - places), zeros(places)),
        }
    }
}
