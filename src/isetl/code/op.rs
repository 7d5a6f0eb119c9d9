//! The instructions.
//!
//! An op writes `dst` last, and not at all if it fails. If `dst` is also an operand, the op may
//! change it in place. A jump's `by` counts from the next op.

use std::fmt;

use crate::isetl::syntax::{Binary, Bracket, End, Symbol, Unary};

/// A register of the running frame, and whether the op that reads it is its last reader.
///
/// The last reader empties it, since a forgotten copy would force the next change to copy it all.
/// Register -1 holds the running closure. The globals lie below that of the outermost frame, whose
/// code therefore uses them as registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reg(i32);

impl Reg {
    pub const CLOSURE: Self = Self(-2);

    #[inline(always)]
    pub fn at(index: usize) -> Self {
        Self(2 * index as i32)
    }

    /// A global, as seen from the outermost frame.
    pub fn global(symbol: Symbol) -> Self {
        Self(-2 * (symbol.index() as i32 + 2))
    }

    #[inline(always)]
    pub fn index(self) -> isize {
        (self.0 >> 1) as isize
    }

    /// Twice the index, which addresses a value with no shift.
    #[inline(always)]
    pub fn words(self) -> isize {
        self.0 as isize & !1
    }

    /// The same for a register that is written, which is never marked as a last use.
    #[inline(always)]
    pub fn target_words(self) -> isize {
        debug_assert!(!self.is_last());
        self.0 as isize
    }

    #[inline(always)]
    pub fn plus(self, offset: usize) -> Self {
        Self(self.0 + 2 * offset as i32)
    }

    #[inline(always)]
    pub fn last(self) -> Self {
        Self(self.0 | 1)
    }

    #[inline(always)]
    pub fn kept(self) -> Self {
        Self(self.0 & !1)
    }

    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.0 & 1 != 0
    }
}

impl fmt::Debug for Reg {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index() {
            index @ ..-1 => write!(out, "g{}", -index - 2),
            index => write!(out, "r{index}{}", if self.is_last() { "!" } else { "" }),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum RangeUse {
    Build(Bracket),
    Count,
    /// The value sought is in the register after the bounds.
    Contains,
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Op {
    Move { dst: Reg, src: Reg },
    /// Makes registers OM.
    Clear { first: Reg, count: u32 },
    Bool { value: bool, dst: Reg },
    Int { dst: Reg, value: i64 },
    Float { dst: Reg, value: f64 },
    /// A string that fits a word.
    Short { dst: Reg, bits: u64 },
    Constant { dst: Reg, index: u32 },
    NewAtom { dst: Reg },
    Silent { dst: Reg },

    GetGlobal { dst: Reg, global: Reg },
    SetGlobal { global: Reg, src: Reg },
    /// Moves a register's value into a new cell, which the register then holds.
    NewCell { variable: Reg },
    GetCell { dst: Reg, cell: Reg },
    SetCell { cell: Reg, src: Reg },
    GetCapture { dst: Reg, index: u32 },
    SetCapture { index: u32, src: Reg },

    Add { dst: Reg, a: Reg, b: Reg },
    Subtract { dst: Reg, a: Reg, b: Reg },
    Multiply { dst: Reg, a: Reg, b: Reg },
    Divide { dst: Reg, a: Reg, b: Reg },
    Quotient { dst: Reg, a: Reg, b: Reg },
    Modulo { dst: Reg, a: Reg, b: Reg },
    With { dst: Reg, a: Reg, b: Reg },
    // In these `k` is positive. If `swapped`, it is the left operand.
    AddInt { swapped: bool, dst: Reg, a: Reg, k: i32 },
    SubtractInt { dst: Reg, a: Reg, k: i32 },
    MultiplyInt { swapped: bool, dst: Reg, a: Reg, k: i32 },
    QuotientInt { dst: Reg, a: Reg, k: i32 },
    ModuloInt { dst: Reg, a: Reg, k: i32 },
    Square { dst: Reg, a: Reg },
    Binary { op: Binary, dst: Reg, a: Reg, b: Reg },
    Negate { dst: Reg, a: Reg },
    Size { dst: Reg, a: Reg },
    Unary { op: Unary, dst: Reg, a: Reg },
    /// One operator of a chain. If it is sure to succeed it is put off until the `Commit`.
    Stage { op: Binary, total: Reg, operand: Reg, chain: u32 },
    /// The last operator. Takes the collection out of the target first, so that it is not copied.
    Commit { op: Binary, total: Reg, operand: Reg, chain: u32 },

    Jump { by: i32 },
    /// `negated` only picks the message for a test that is no boolean.
    JumpIf { when: bool, negated: bool, test: Reg, by: i32 },
    JumpIfOm { when: bool, test: Reg, by: i32 },
    /// Tests `test = []` or `test = {}`.
    JumpIfEmpty { when: bool, bracket: Bracket, test: Reg, by: i32 },
    /// `on_nan` says whether to jump when the operands have no order.
    JumpLess { when: bool, on_nan: bool, a: Reg, b: Reg, by: i32 },
    JumpLessInt { when: bool, on_nan: bool, a: Reg, k: i32, by: i32 },
    JumpGreaterInt { when: bool, on_nan: bool, a: Reg, k: i32, by: i32 },
    JumpEqual { when: bool, a: Reg, b: Reg, by: i32 },
    JumpEqualInt { when: bool, a: Reg, k: i32, by: i32 },
    /// Tests `a mod b = 0`.
    JumpDivisible { when: bool, a: Reg, b: Reg, by: i32 },
    JumpIn { when: bool, a: Reg, b: Reg, by: i32 },

    /// `subject(argument)`. A func's frame goes after register `window`. An operand that is used
    /// for the last time is already in its place there.
    Apply { window: u16, dst: Reg, subject: Reg, argument: Reg },
    ApplyToInt { window: u16, dst: Reg, subject: Reg, k: i32 },
    ApplyGlobal { window: u16, dst: Reg, global: Reg, argument: Reg },
    ApplyCapture { window: u16, dst: Reg, index: u32, argument: Reg },
    /// Copies the global to `window` first.
    CallGlobal { count: u16, dst: Reg, window: Reg, global: Reg },
    /// Applies `window` to the `count` registers after it, which become a func's first.
    Call { dst: Reg, window: Reg, count: u32 },
    /// The same for a loop's source, so the result may be a cursor.
    CallForLoop { dst: Reg, window: Reg, count: u32 },
    /// The same where arguments may be pointers, and the result too if it `keeps` them.
    CallWithPointers { keeps: bool, dst: Reg, window: Reg, count: u32 },
    Images { dst: Reg, window: Reg, count: u32 },
    /// The bounds that exist are in the two registers after `window`.
    Slice { low: bool, high: bool, dst: Reg, window: Reg },
    Closure { dst: Reg, func: u32 },
    /// Only the first `live` registers can still own something.
    Return { src: Reg, live: u32 },
    ReturnInt { value: i32, live: u32 },

    Pair { dst: Reg, first: Reg },
    Tuple { dst: Reg, first: Reg, count: u32 },
    Set { dst: Reg, first: Reg, count: u32 },
    Range { usage: RangeUse, dst: Reg, first: Reg, count: u32 },
    /// Starts a former, with room for the whole loop at `state` if `sized`.
    Begin { bracket: Bracket, sized: bool, dst: Reg, state: Reg },
    Collect { whole: Reg, item: Reg },
    /// Also clears the `count` registers after `whole`, which were the loops'.
    Finish { dst: Reg, whole: Reg, count: u32 },

    /// A loop's `state` is three registers. A range's bounds are there already.
    Start { state: Reg, source: Reg },
    StartRange { state: Reg, bounds: u32 },
    StartPairs { images: bool, state: Reg },
    /// As `Start`, with the message of a unary `%`.
    StartReduce { state: Reg },
    /// Jumps if there is another element.
    Next { state: Reg, dst: Reg, by: i32 },
    /// The same where the source is written as a range.
    NextInRange { state: Reg, dst: Reg, by: i32 },
    /// Jumps if there is none.
    First { state: Reg, dst: Reg, by: i32 },
    /// Folds the rest of the loop into `total`.
    Reduce { op: Binary, total: Reg, state: Reg },

    /// Takes a tuple apart. `pattern` is the text for the message.
    Unpack { count: u16, first: Reg, src: Reg, pattern: u32 },
    SetPoint { target: Reg, key: Reg, value: Reg },
    SetGlobalPoint { global: Reg, key: Reg, value: Reg },
    Store { place: u32, value: Reg },
    /// The value of a place that is the source of a `take`.
    TakeSource { dst: Reg, place: u32 },
    /// The element that `take` gives. `names` is the text for the message.
    Peek { end: End, dst: Reg, source: Reg, names: u32 },
    Remove { end: End, place: u32 },

    /// Reads through a pointer. Any other value is itself.
    Follow { dst: Reg, src: Reg },
    /// Follows a pointer that is about to be returned, unless the caller keeps it.
    Settle { value: Reg },
    /// Jumps if a bracket of this effect holds a set. Otherwise makes the brackets tuples.
    JumpIfSpreads { effect: u32, by: i32 },
    JumpIfCollection { test: Reg, by: i32 },

    /// Ends a quantifier, clears its registers and jumps. `decided` if it stopped at a witness.
    Verdict { decided: bool, question: u32, by: i32 },
    /// Starts a pass of a quantifier whose condition may end in another.
    Pass,
    SetLine { line: u32 },

    /// Hands the session something that the machine cannot do itself.
    Effect { index: u32 },
    /// Stands before each op of hooked code, for `!trace`.
    Trace,
    /// Does nothing, in a long run of ops with no jump.
    Rest,
    /// Where the outermost call returns to. It must stay the last.
    Halt,
}

impl Op {
    pub fn jump_mut(&mut self) -> Option<&mut i32> {
        match self {
            Self::Jump { by }
            | Self::JumpIf { by, .. }
            | Self::JumpIfOm { by, .. }
            | Self::JumpIfEmpty { by, .. }
            | Self::JumpLess { by, .. }
            | Self::JumpLessInt { by, .. }
            | Self::JumpGreaterInt { by, .. }
            | Self::JumpEqual { by, .. }
            | Self::JumpEqualInt { by, .. }
            | Self::JumpDivisible { by, .. }
            | Self::JumpIn { by, .. }
            | Self::JumpIfSpreads { by, .. }
            | Self::JumpIfCollection { by, .. }
            | Self::First { by, .. }
            | Self::Verdict { by, .. }
            | Self::NextInRange { by, .. }
            | Self::Next { by, .. } => Some(by),
            _ => None,
        }
    }
}

const _: () = assert!(size_of::<Op>() == 16);
