//! The statements that open a scope or can be jumped out of: blocks, loops, `switch` and `catch`.

use super::{BUDGET, Expander, LEXICAL_NAMES, Need, Role, droppable, grammar};

const MAX_STATEMENT_DEPTH: usize = 4;

impl Expander {
    pub fn statement(&mut self) -> String {
        let is_simple = self.spent >= BUDGET
            || self.expression_depth > 1
            || self.statement_depth >= MAX_STATEMENT_DEPTH
            || !self.one_in(2 + self.statement_depth as u32 / 2);
        self.spent += if is_simple { 0 } else { 3 };
        self.statement_depth += 1;
        let text =
            self.apply(if is_simple { grammar::SIMPLE_STATEMENTS } else { grammar::STATEMENTS });
        self.statement_depth -= 1;
        droppable(&text)
    }

    fn statements(&mut self, at_most: usize) -> String {
        (0..=self.below(at_most)).map(|_| self.statement()).collect()
    }

    /// The statements of one scope, which may declare names other than the `taken` ones.
    pub fn scope_body(&mut self, taken: &[&str]) -> String {
        if !self.one_in(3) {
            return self.statements(3);
        }
        let names = self.reserve_names(taken);
        let before = if self.one_in(3) { self.statement() } else { String::new() };
        before + &self.declaration(&names) + &self.statements(3)
    }

    fn declaration(&mut self, names: &[&str]) -> String {
        let (keyword, role) = self.pick(&[("let", Role::Variable), ("const", Role::Constant)]);
        droppable(&format!("{keyword} {};", self.bind(grammar::PATTERNS, names, role)))
    }

    /// A block that ends with `last`.
    pub fn block(&mut self, last: &str) -> String {
        self.scoped(|this| {
            format!("{{\n{}{}}}", this.scope_body(&[]), droppable(&this.expand(last)))
        })
    }

    pub fn try_block(&mut self) -> String {
        let exit = self.rule(grammar::EXITS);
        self.block(exit)
    }

    pub fn catch_clause(&mut self) -> String {
        if self.one_in(4) {
            return format!("catch {}", self.block("log('caught');"));
        }
        self.scoped(|this| {
            let name = this.pick(&LEXICAL_NAMES);
            this.place.declare(name, Role::Variable);
            format!("catch ({name}) {{\nlog({name});\n{}}}", this.scope_body(&[name]))
        })
    }

    pub fn labelled_block(&mut self) -> String {
        let label = self.fresh("block");
        self.expand(&format!(
            "{label}: {{\ntry {{\nif (@test) break {label};\n}} finally @block\nlog(@e);\n}}"
        ))
    }

    pub fn labelled_loop(&mut self) -> String {
        let (label, counter) = (self.fresh("loop"), self.fresh("i"));
        let (start, rules) = match self.one_in(5) {
            true => (format!("var {counter} = 0;\n"), grammar::COUNTED_LOOPS),
            false => (String::new(), grammar::LOOPS),
        };
        let (rule, name) = (self.rule(rules), self.pick(&LEXICAL_NAMES));
        self.scoped(|this| {
            if rule.contains("@counter") {
                this.place.declare(&counter, Role::Counter);
            }
            let text = this.expand_with(&rule.replace("@counter", &counter), &mut |this, piece| {
                match piece {
                    "bind" => this.place.declare(name, Role::Variable),
                    "outerIterable" => return Some(this.iterable_without(name)),
                    "body" => return Some(this.loop_body(&label)),
                    _ => return None,
                }
                Some(name.into())
            });
            format!("{start}{label}: {text}")
        })
    }

    fn iterable_without(&mut self, name: &str) -> String {
        self.scoped(|this| {
            this.place.declare(name, Role::Pending);
            this.expand("@iterable")
        })
    }

    fn loop_body(&mut self, label: &str) -> String {
        self.scoped(|this| {
            this.place.labels.push(label.into());
            this.place.granted.extend([Need::Break, Need::Continue]);
            this.block("")
        })
    }

    /// Dense integer cases, sparse literal ones, or any expressions.
    pub fn switch(&mut self) -> String {
        let (style, first, count) =
            (self.below(3), self.pick(&[0, 0, -2, 1]), self.pick(&[2, 5, 12]));
        let subject = self.pick(&["@e", "@read", "@e & 7", "@literal"]);
        let head = self.expand(&format!("switch ({subject}) {{\n"));
        self.scoped(|this| {
            this.place.granted.push(Need::Break);
            let default_position = this.below(count + 2);
            let names = if this.one_in(4) { this.reserve_names(&[]) } else { Vec::new() };
            let mut text = head;
            for position in 0..count {
                text += &match style {
                    _ if position == default_position => "default:\n".into(),
                    0 => format!("case {}:\n", first + position as i32),
                    1 => this.expand("case @literal:\n"),
                    _ => this.expand("case @e:\n"),
                };
                if position == 0 && !names.is_empty() {
                    text += &this.declaration(&names);
                }
                text += &if this.below(count) < 2 {
                    this.statement()
                } else {
                    format!("log({position});\n")
                };
                text += if this.one_in(3) { "" } else { "break;\n" };
            }
            text + "}"
        })
    }
}
