//! The text of a compile error, put together in a constant.

pub struct Message {
    bytes: [u8; 1024],
    len: usize,
}

impl Message {
    pub(super) const fn of(parts: &[&str]) -> Self {
        let mut message = Self {
            bytes: [0; 1024],
            len: 0,
        };
        message.push(parts);
        message
    }

    /// Adds each part for which there is room.
    pub(super) const fn push(&mut self, mut parts: &[&str]) {
        while let [part, later @ ..] = parts {
            let free = self.bytes.split_at_mut(self.len).1;
            if let Some((place, _)) = free.split_at_mut_checked(part.len()) {
                place.copy_from_slice(part.as_bytes());
                self.len += part.len();
            }
            parts = later;
        }
    }

    pub const fn as_str(&self) -> &str {
        match std::str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => "",
        }
    }
}
