//! Parser states. They share their stacks, so a step takes constant time.

use crate::learn::feature::Atom;

pub const ACTIONS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift,
    /// The top of the stack takes the phrase below it as a dependent.
    Left,
    /// The phrase below the top takes the top as a dependent.
    Right,
}

/// One side of a phrase's dependents. Words count from 1, and 0 is none.
#[derive(Clone, Copy, Default)]
pub struct Side {
    pub outer: u32,
    pub second: u32,
    /// The outermost dependent of `outer` on its left, such as a preposition or a conjunction.
    pub outer_marker: u32,
    pub count: u32,
    /// The set of the dependents' word classes, as bits.
    pub classes: Atom,
    /// The phrase's last word on this side.
    pub edge: u32,
}

/// A stack, as its top phrase and the state that holds the rest. State 0 is the empty stack.
#[derive(Clone, Copy, Default)]
pub struct State {
    pub head: u32,
    pub left: Side,
    pub right: Side,
    pub below: u32,
    pub previous: u32,
    pub action: Option<Action>,
    pub score: f32,
}
