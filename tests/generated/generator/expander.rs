//! Turns a seed into the text of one program, by expanding the grammar's rules. The pieces that
//! open a scope or a function are written in code, since they change what is valid inside them.

mod functions;
mod optimized;
mod statements;

use super::{
    END, EXPRESSION_START, Form, STATEMENT_START,
    grammar::{self, Rule},
    scopes::{LEXICAL_NAMES, Need, Place, Role, VAR_NAMES},
    shapes,
};

/// How many expressions and compound statements a program has before it turns to leaves.
const BUDGET: usize = 130;
const MAX_EXPRESSION_DEPTH: usize = 3;

const PROGRAM_START: &str = "let a = @literal, b = @literal, c = 3, d = 4, e = 5;\n\
    var w = @literal;\n\
    const list = [1, 2], o = { x: 1, y: 'y', m(value) { return log(value, this === o); } };\n";

pub fn program(seed: u64, form: Form) -> String {
    let mut expander = Expander { random: fastrand::Rng::with_seed(seed), ..Expander::default() };
    match form {
        Form::Function => expander.function_program(),
        Form::TopLevel => expander.top_level_program(),
    }
}

#[derive(Default)]
struct Expander {
    random: fastrand::Rng,
    place: Place,
    spent: usize,
    expression_depth: usize,
    statement_depth: usize,
    fresh_names: usize,
    /// What `@same` repeats.
    last_written: String,
}

impl Expander {
    fn function_program(&mut self) -> String {
        let (is_async, is_strict) = (self.one_in(3), self.one_in(3));
        self.place.granted.push(Need::Arguments);
        self.place.granted.extend(is_async.then_some(Need::Await));
        self.place.granted.extend((!is_strict).then_some(Need::Sloppy));
        let prefix = if is_async { "async " } else { "" };
        let directive = if is_strict { "'use strict';\n" } else { "" };
        format!("{prefix}function (u, v) {{\n{directive}{}}}", self.program_body())
    }

    fn top_level_program(&mut self) -> String {
        self.place.granted.push(Need::Sloppy);
        let (start, end) = if self.one_in(3) { ("{\n", "}") } else { ("", "") };
        format!("var u = 1, v = '2';\n{start}{}{end}", self.program_body())
    }

    fn program_body(&mut self) -> String {
        for name in LEXICAL_NAMES.iter().chain(&VAR_NAMES) {
            self.place.declare(name, Role::Variable);
        }
        let mut body = self.expand(PROGRAM_START);
        while self.spent < BUDGET {
            body += &self.statement();
        }
        body + "log(a, b, c, d, e, u, v, w, o, list);\n"
    }

    fn expand(&mut self, text: &str) -> String {
        self.expand_with(text, &mut |_, _| None)
    }

    /// Fills in each `@name`, asking `local` first.
    fn expand_with(
        &mut self,
        text: &str,
        local: &mut dyn FnMut(&mut Self, &str) -> Option<String>,
    ) -> String {
        let mut parts = text.split('@');
        let mut output = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let length = part.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(part.len());
            let (name, rest) = part.split_at(length);
            output += &local(self, name).unwrap_or_else(|| self.piece(name));
            output += rest;
        }
        output
    }

    fn piece(&mut self, name: &str) -> String {
        if let Some(choices) = grammar::choices(name) {
            let choice = self.pick(choices);
            return self.expand(choice);
        }
        match name {
            "e" => self.expression(),
            "value" => self.value(),
            "read" => self.variable(&[Role::Variable, Role::Constant, Role::Counter]),
            "write" => self.written_variable(),
            "awaitable" if self.place.meets(Need::Await) => "awaitable".into(),
            "awaitable" => String::new(),
            "delegate" if self.place.meets(Need::Await) => {
                self.expand("steps(awaitable(@value), 1)")
            }
            "delegate" => self.apply(grammar::ITERABLES),
            "same" => self.last_written.clone(),
            "label" => self.pick(&self.place.labels.clone()),
            "callee" => self.name_of(Role::Function),
            "leaf" => self.name_of(Role::Leaf),
            "generator" => self.name_of(Role::Generator),
            "asyncCallee" => self.name_of(Role::AsyncFunction),
            "asyncGenerator" => self.name_of(Role::AsyncGenerator),
            "class" => self.name_of(Role::Class),
            "assignment" => self.apply(grammar::ASSIGNMENTS),
            "array" => self.apply(grammar::ARRAYS),
            "iterable" => self.apply(grammar::ITERABLES),
            "object" => self.apply(grammar::OBJECTS),
            "statement" => self.statement(),
            "block" => self.block(""),
            "tryBlock" => self.try_block(),
            "catch" => self.catch_clause(),
            "labelledBlock" => self.labelled_block(),
            "loop" => self.labelled_loop(),
            "switch" => self.switch(),
            "function" => self.function(&[]),
            "arrow" => self.arrow(&[]),
            "asyncArrow" => self.arrow(&[Need::Await]),
            "method" => self.method("(u)", "@value"),
            "getter" => self.method("()", "@value"),
            "setter" => self.method("(v)", "log(v)"),
            "converter" => self.method("()", "small(@e)"),
            "initializer" => self.class_code("@value"),
            "staticBlock" => self.class_code("@block"),
            "functionDeclaration" => self.function_declaration(),
            "generatorDeclaration" => self.generator_declaration(),
            "asyncDeclaration" => self.async_declaration(),
            "asyncGeneratorDeclaration" => self.async_generator_declaration(),
            "classDeclaration" => self.class_declaration(),
            "leafDeclaration" => self.leaf_declaration(),
            "leafFunction" => self.leaf_function(),
            "leafArrow" => self.leaf_arrow(),
            "failingCall" => self.failing_call(),
            "shape" => self.shape(shapes::SHAPES),
            "inner" => self.inside_function("@value"),
            "innerBlock" => self.inside_function("@block"),
            "row" => self.row(),
            _ => panic!("the grammar has no @{name}"),
        }
    }

    // Choices

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    /// Draws a `u32`, so that a seed means the same on every machine.
    fn below(&mut self, limit: usize) -> usize {
        self.random.u32(..limit as u32) as usize
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn rule(&mut self, rules: &[Rule]) -> &'static str {
        let usable = rules.iter().filter(|(_, need, _)| self.place.meets(*need));
        let texts: Vec<_> =
            usable.flat_map(|&(weight, _, text)| std::iter::repeat_n(text, weight)).collect();
        self.pick(&texts)
    }

    fn apply(&mut self, rules: &[Rule]) -> String {
        let text = self.rule(rules);
        self.expand(text)
    }

    // Names

    fn fresh(&mut self, prefix: &str) -> String {
        self.fresh_names += 1;
        format!("{prefix}{}", self.fresh_names)
    }

    fn name_of(&mut self, role: Role) -> String {
        self.pick(&self.place.names(&[role]))
    }

    /// Now and then it is one that must throw: uninitialised, or a constant to assign to.
    fn variable(&mut self, roles: &[Role]) -> String {
        if self.one_in(25) {
            self.pick(&LEXICAL_NAMES).into()
        } else {
            self.pick(&self.place.names(roles))
        }
    }

    fn written_variable(&mut self) -> String {
        self.last_written = self.variable(&[Role::Variable]);
        self.last_written.clone()
    }

    /// Two different names, which are in their dead zone from here on.
    fn reserve_names(&mut self, taken: &[&str]) -> Vec<&'static str> {
        let mut free: Vec<_> =
            LEXICAL_NAMES.into_iter().filter(|name| !taken.contains(name)).collect();
        let names = vec![free.remove(self.below(free.len())), self.pick(&free)];
        for name in &names {
            self.place.declare(name, Role::Pending);
        }
        names
    }

    /// Expands a rule whose `@bind`s declare `names`.
    fn bind(&mut self, rules: &[Rule], names: &[&str], role: Role) -> String {
        let (text, mut unbound) = (self.rule(rules), names.iter());
        let text = self.expand_with(text, &mut |_, piece| {
            if piece != "bind" {
                return None;
            }
            Some(unbound.next().expect("a name for each @bind").to_string())
        });
        for name in names {
            self.place.declare(name, role);
        }
        text
    }

    /// Runs `write`, then forgets what it declared.
    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.place.clone();
        let text = write(self);
        self.place = outer;
        text
    }

    // Expressions

    fn expression(&mut self) -> String {
        let is_leaf =
            self.spent >= BUDGET || self.below(MAX_EXPRESSION_DEPTH + 1) <= self.expression_depth;
        self.spent += usize::from(!is_leaf);
        self.expression_depth += 1;
        let text = self.apply(if is_leaf { grammar::LEAVES } else { grammar::EXPRESSIONS });
        self.expression_depth -= 1;
        format!("{EXPRESSION_START}{text}{END}")
    }

    /// An expression whose result is no more than a little larger than its inputs.
    fn value(&mut self) -> String {
        let text = self.expression();
        let may_double = [" + ", " * ", "${", "..."].iter().any(|sign| text.contains(sign));
        if may_double { format!("cap({text})") } else { text }
    }
}

fn droppable(statement: &str) -> String {
    format!("{STATEMENT_START}{statement}{END}\n")
}
