//! Checksum members, and sequences whose layer is a checksum. With any other layer, the engine takes the sequence.

use super::reader::Place;
use super::{Covered, Link, Node, Reader, Scope, Step, Writer, defer_if, known};
use crate::plan::{ChecksumAlgorithm, extended_key};
use crate::state::layer::Layer;

/// The key of the variable that gets a layer's checksum, given that of its prefix and colon.
pub const fn checksum_key<L: Layer>(prefix: u64) -> u64 {
    match L::CHECKSUM {
        Some(rules) => extended_key(prefix, rules.variable),
        None => 0,
    }
}

impl<'a> Reader<'a, '_> {
    /// The position in the data, in bytes.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.place.end - self.left()
    }

    #[inline(always)]
    pub fn checksum(&self, algorithm: ChecksumAlgorithm, covered: Covered) -> u64 {
        covered.sum(algorithm, self.data)
    }

    /// Enters the bytes that a checksum covers, and sets its variable.
    #[inline(always)]
    pub fn enter_checksum<L: Layer, const KEY: u64>(
        &mut self,
        scope: &Scope<'_, impl Link>,
    ) -> Step<Place<'a>> {
        let rules = known(L::CHECKSUM)?;
        let content = known(self.place.rest.get(..rules.length))?;
        self.set::<KEY>(scope, Ok(Node::Int((rules.compute)(content).into())))?;
        let after = self.enter(rules.length)?;
        self.place.origin = self.place.end - rules.length;
        Ok(after)
    }
}

impl Writer<'_> {
    #[inline(always)]
    pub fn checksum(&self, algorithm: ChecksumAlgorithm, covered: Covered) -> Step<u64> {
        defer_if(self.pending > 0)?;
        Ok(covered.sum(algorithm, self.out))
    }

    /// Writes the bytes that a checksum covers, and then the checksum.
    #[inline(always)]
    pub fn checksummed<L: Layer, const KEY: u64>(
        &mut self,
        scope: &Scope<'_, impl Link>,
        write: impl FnOnce(&mut Self) -> Step<()>,
    ) -> Step<()> {
        let rules = known(L::CHECKSUM)?;
        let (start, origin, pending) = (self.position(), self.origin, self.pending);
        self.origin = start;
        write(self)?;
        self.origin = origin;
        defer_if(self.pending != pending)?;
        let checksum = known(rules.complete(&mut self.out[start..]))?;
        scope.set::<KEY>(Ok(Node::Int(checksum.into())), true)
    }
}
