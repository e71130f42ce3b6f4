//! The names on a path downwards, as types where the path is written, or else as a slice.
//!
//! With its names in its type, a path folds into plain accesses wherever the links that it passes are
//! known too. A step that cannot be on the path is chosen away in a constant, as a function pointer:
//! behind an `if`, the compiler would still visit every type below it.

use std::marker::PhantomData;

use super::{Node, Step};

/// The most names on a path.
const LONGEST: usize = 8;

pub trait Path: Copy {
    /// The keys, where they are constant.
    const KEYS: Option<&'static [u64]>;

    type Rest: Path;

    fn keys(&self) -> &[u64];

    /// All but the first name.
    fn rest(self) -> Self::Rest;

    #[inline(always)]
    fn first(self) -> u64 {
        self.keys().first().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn steps(self) -> usize {
        self.keys().len()
    }

    /// The `outputValueCalc` of the member with this key.
    #[inline(always)]
    fn calculated<const KEY: u64, F>(self, calculate: F) -> Node<'static>
    where
        F: FnOnce() -> Step<Node<'static>>,
    {
        #[inline(always)]
        fn run<F: FnOnce() -> Step<Node<'static>>>(calculate: F) -> Node<'static> {
            Node::of_step(calculate())
        }
        #[inline(always)]
        fn skip<F>(_: F) -> Node<'static> {
            Node::Unknown
        }
        (const { (if may_start::<Self>(KEY) { run } else { skip }) as fn(F) -> Node<'static> })(
            calculate,
        )
    }
}

pub(super) const fn may_start<P: Path>(key: u64) -> bool {
    match P::KEYS {
        Some([first, ..]) => *first == key,
        Some([]) => false,
        None => true,
    }
}

impl Path for &[u64] {
    const KEYS: Option<&'static [u64]> = None;

    type Rest = Self;

    #[inline(always)]
    fn keys(&self) -> &[u64] {
        self
    }

    #[inline(always)]
    fn rest(self) -> Self {
        self.get(1..).unwrap_or_default()
    }
}

/// A path whose names are in its type.
pub trait Written: Copy {
    const STEPS: usize;
    const PADDED: &'static [u64; LONGEST];
    const ALL: &'static [u64] = Self::PADDED.split_at(Self::STEPS).0;

    type Tail: Written;
}

#[derive(Clone, Copy)]
pub struct End;

#[derive(Clone, Copy)]
pub struct Key<const KEY: u64, R>(PhantomData<R>);

impl Written for End {
    const STEPS: usize = 0;
    const PADDED: &'static [u64; LONGEST] = &[0; LONGEST];

    type Tail = Self;
}

impl<const KEY: u64, R: Written> Written for Key<KEY, R> {
    const STEPS: usize = 1 + R::STEPS;
    const PADDED: &'static [u64; LONGEST] = &{
        let [a, b, c, d, e, f, g, _] = *R::PADDED;
        [KEY, a, b, c, d, e, f, g]
    };

    type Tail = R;
}

/// The path of this type.
#[derive(Clone, Copy)]
pub struct Steps<W>(PhantomData<W>);

impl<W: Written> Steps<W> {
    pub const PATH: Self = Self(PhantomData);
}

impl<W: Written> Path for Steps<W> {
    const KEYS: Option<&'static [u64]> = Some(W::ALL);

    type Rest = Steps<W::Tail>;

    #[inline(always)]
    fn keys(&self) -> &[u64] {
        W::ALL
    }

    #[inline(always)]
    fn rest(self) -> Self::Rest {
        Steps::PATH
    }

    #[inline(always)]
    fn first(self) -> u64 {
        const { W::PADDED[0] }
    }

    #[inline(always)]
    fn steps(self) -> usize {
        W::STEPS
    }
}
