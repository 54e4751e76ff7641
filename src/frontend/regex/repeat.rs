//! A quantified node → the cheapest loop that runs it right.
//! The VM's counted loop has two faults when it backtracks; `save_counter` and `lazy_loop` avoid them.

use super::RegexError;
use super::charset::CharSet;
use super::emit::{Emitter, Hole};
use super::tree::{Count, Groups, Node};
use super::vm::{Op, UNBOUNDED};

impl Emitter {
    pub fn repeat(&mut self, count: Count, groups: &Groups, body: &Node) -> Result<(), RegexError> {
        self.is_seldom_run &= count.max == 1;
        // For `a?`, a fork is 11 bytes shorter than the loop, and quicker on a match, but slower
        // on a miss.
        let prefers_fork = count.greedy && self.is_seldom_run;
        if self.is_one_unit(body) && !prefers_fork {
            return self.unit_loop(count, body);
        }
        let consumes = !body.facts.may_be_empty();
        // Whether one round can tell which way an earlier round took to the same place.
        let remembers = self.has_references && !groups.is_empty();
        match (count.min, count.max, count.greedy) {
            (0, 1, _) if consumes => self.optional(count.greedy, body),
            (0 | 1, UNBOUNDED, true) if consumes && groups.is_empty() => {
                self.simple_loop(count.min == 1, body)
            }
            (min, max, false) if min < max && body.facts.branches && (!consumes || remembers) => {
                self.lazy_loop(count, groups, body)
            }
            _ => self.counted_loop(count, groups, body),
        }
    }

    /// `[a-z]+`: the VM scans ahead once, and keeps one backtracking entry for all of it.
    fn unit_loop(&mut self, count: Count, body: &Node) -> Result<(), RegexError> {
        // The body must stay one instruction.
        self.is_seldom_run = false;
        let exit =
            self.op(Op::UnitLoop).u32(0).u32(count.min).u32(count.max).u8(count.greedy).hole();
        self.node(body)?;
        self.fill(exit);
        Ok(())
    }

    /// `(ab)?` is `(ab)|`. Its groups are clear already: any loop around it has cleared them.
    fn optional(&mut self, greedy: bool, body: &Node) -> Result<(), RegexError> {
        let exit = if greedy { self.fork(self.needs(body), 0) } else { self.exit_first(body) };
        self.node(body)?;
        self.fill(exit);
        Ok(())
    }

    /// Tries the code at the hole, and then `body`, which must follow.
    fn exit_first(&mut self, body: &Node) -> Hole {
        let enter = self.fork(0, self.needs(body));
        let exit = self.op(Op::Jump).hole();
        self.fill(enter);
        exit
    }

    /// `(?:ab)*`, or `(?:ab)+`, which jumps over the first chance to leave.
    fn simple_loop(&mut self, at_least_once: bool, body: &Node) -> Result<(), RegexError> {
        let enter = if at_least_once { Some(self.op(Op::Jump).hole()) } else { None };
        let (head, needs) = (self.here(), self.needs(body));
        let exit = self.op(Op::BeginSimpleLoop).u8(needs).hole();
        if let Some(enter) = enter {
            self.fill(enter);
        }
        self.loop_body(true, body)?;
        self.op(Op::EndSimpleLoop).u32(head).fill(exit);
        Ok(())
    }

    /// Counts rounds, clears `groups` for each, and rejects an optional round that consumes nothing.
    fn counted_loop(
        &mut self,
        count: Count,
        groups: &Groups,
        body: &Node,
    ) -> Result<(), RegexError> {
        let counter = self.new_counter()?;
        let count_matters = count.min > 0 || count.max != UNBOUNDED || body.facts.may_be_empty();
        if self.in_loop && body.facts.branches && count_matters {
            self.save_counter(counter);
        }
        let head = self.here();
        let exit = self.begin_loop(counter, count, groups, self.needs(body));
        self.loop_body(count.max > 1, body)?;
        self.op(Op::EndLoop).u32(head).fill(exit);
        Ok(())
    }

    /// `BeginLoop` zeroes its counter and backtracking does not undo that, so that
    /// `/^(?:(?:a|ab){2})+$/` would miss "aab". Beginning a round does save the counter, and
    /// `EndLoop` begins one without zeroing: here, of a loop that has no body and no end.
    fn save_counter(&mut self, counter: u16) {
        let head = self.op(Op::EndLoop).hole();
        self.fill(head);
        self.begin_round(counter, &(0..0));
    }

    /// A lazy `BeginLoop` loses the place where its last round began, and with it the check for an
    /// empty round: `/(?:a|)*?b/` would never finish on "a". So a greedy loop counts and checks,
    /// while a fork at the top of each round is the only way out.
    fn lazy_loop(&mut self, count: Count, groups: &Groups, body: &Node) -> Result<(), RegexError> {
        if count.min > 0 {
            self.counted_loop(Count { max: count.min, ..count }, groups, body)?;
        }
        // One round more than allowed, as leaving takes the start of a round.
        let max = if count.max == UNBOUNDED { UNBOUNDED } else { count.max - count.min + 1 };
        let counter = self.new_counter()?;
        if self.in_loop {
            self.save_counter(counter);
        }
        let head = self.here();
        let dead_end = self.begin_loop(counter, Count { min: 0, max, greedy: true }, &(0..0), 0);
        let exit = self.exit_first(body);
        if !groups.is_empty() {
            let unused = self.new_counter()?;
            self.begin_round(unused, groups);
        }
        self.loop_body(true, body)?;
        self.op(Op::EndLoop).u32(head).fill(dead_end);
        self.set(&CharSet::default());
        self.fill(exit);
        Ok(())
    }

    /// A `BeginLoop` that always goes on, for its effects: it saves `counter` and clears `groups`.
    fn begin_round(&mut self, counter: u16, groups: &Groups) {
        let always = Count { min: UNBOUNDED, max: UNBOUNDED, greedy: true };
        let exit = self.begin_loop(counter, always, groups, 0);
        self.fill(exit);
    }

    fn begin_loop(&mut self, counter: u16, count: Count, groups: &Groups, needs: u8) -> Hole {
        self.op(Op::BeginLoop).u32(counter.into()).u32(count.min).u32(count.max);
        self.groups(groups).u8(count.greedy).u8(needs).hole()
    }

    fn loop_body(&mut self, repeats: bool, body: &Node) -> Result<(), RegexError> {
        let outer = self.in_loop;
        self.in_loop |= repeats;
        self.node(body)?;
        self.in_loop = outer;
        Ok(())
    }

    fn new_counter(&mut self) -> Result<u16, RegexError> {
        let counter = self.counters;
        let counters = counter.checked_add(1);
        self.counters = counters.ok_or_else(|| RegexError::limit(u16::MAX, "counted loops"))?;
        Ok(counter)
    }
}
