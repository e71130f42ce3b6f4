//! Seeded values for inputs.

pub use fastrand::Rng;

/// Appends one item after another until there are `bytes`.
pub fn fill(
    mut out: Vec<u8>,
    bytes: usize,
    mut item: impl FnMut(&mut Rng, &mut Vec<u8>),
) -> Vec<u8> {
    let mut rng = Rng::with_seed(8583);
    out.reserve(bytes);
    loop {
        item(&mut rng, &mut out);
        if out.len() >= bytes {
            return out;
        }
    }
}

/// A number of up to `most` digits, in which each count of digits is as likely.
pub fn number(rng: &mut Rng, most: u32) -> u64 {
    let digits = rng.u32(1..=most);
    rng.u64(..10u64.pow(digits))
}

pub fn digits(rng: &mut Rng, count: usize) -> String {
    (0..count).map(|_| rng.digit(10)).collect()
}

pub fn capitals(rng: &mut Rng, count: usize) -> String {
    (0..count).map(|_| rng.uppercase()).collect()
}

/// Capitalized words of 3 to `most` characters in all.
pub fn words(rng: &mut Rng, most: usize) -> String {
    let (len, mut text) = (rng.usize(3..=most), String::new());
    while text.len() < len {
        let starts_word = text.is_empty() || text.ends_with(' ');
        text.push(match starts_word {
            true => rng.uppercase(),
            false if text.len() + 1 < len && rng.u8(..6) == 0 => ' ',
            false => rng.lowercase(),
        });
    }
    text
}

/// Year, month and day.
pub fn date(rng: &mut Rng) -> (u32, u32, u32) {
    (rng.u32(2000..2030), rng.u32(1..=12), rng.u32(1..=28))
}
