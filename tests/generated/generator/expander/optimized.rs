//! Expands the rules that aim at the optimiser.

use super::{Expander, Need, Role, droppable, functions::LEXICAL_NEEDS, grammar::Rule, shapes};

impl Expander {
    /// Expands a rule whose `$` names are its own.
    pub fn shape(&mut self, rules: &[Rule]) -> String {
        let (text, prefix) = (self.rule(rules), self.fresh("n"));
        self.expand(&with_prefix(text, &prefix))
    }

    /// Declares a small function, and calls it a few times.
    pub fn leaf_declaration(&mut self) -> String {
        let prefix = self.fresh("n");
        let declaration = self.rule(shapes::LEAF_DECLARATIONS);
        let mut text = self.expand(&with_prefix(declaration, &prefix)) + "\n";
        self.place.declare(&format!("{prefix}f"), Role::Leaf);
        for _ in 0..=self.below(3) {
            let call = self.rule(shapes::CALLS);
            text += &droppable(&self.expand(&with_prefix(call, &prefix)));
        }
        text
    }

    /// Parameters and a body. It burns no fuel, which would make it too large to copy.
    pub fn leaf_function(&mut self) -> String {
        self.scoped(|this| {
            this.place.enter_function(&[Need::Sloppy]);
            this.place.granted.push(Need::Arguments);
            this.leaf("")
        })
    }

    pub fn leaf_arrow(&mut self) -> String {
        self.scoped(|this| {
            this.place.enter_function(LEXICAL_NEEDS);
            this.leaf("=> ")
        })
    }

    fn leaf(&mut self, arrow: &str) -> String {
        let (parameters, directive) = self.pick(&[
            ("u, v", ""),
            ("u, v", ""),
            ("u, v", "'use strict';\n"),
            ("u, v = @literal", ""),
        ]);
        if !directive.is_empty() {
            self.place.granted.retain(|need| *need != Need::Sloppy);
        }
        let head = self.expand(&format!("({parameters}) {arrow}{{\n{directive}"));
        format!("{head}{}\n}}", self.shape(shapes::LEAF_BODIES))
    }

    /// A function that fails in its own mode, called from code in either mode.
    pub fn failing_call(&mut self) -> String {
        let [callee_mode, caller_mode] = [(); 2].map(|()| self.pick(&["", "'use strict';\n"]));
        let (name, body) = (self.fresh("f"), self.rule(shapes::FAILING_BODIES));
        self.expand(&format!(
            "const {name} = (u, v) => {{\n{callee_mode}{body}\n}};\n\
             attempt(() => {{\n{caller_mode}return {name}(@read, 2);\n}});"
        ))
    }

    /// Expands `text` for the inside of a function that may be an arrow.
    pub fn inside_function(&mut self, text: &str) -> String {
        self.scoped(|this| {
            this.place.enter_function(&[Need::Sloppy]);
            this.place.granted.push(Need::Return);
            this.expand(text)
        })
    }

    /// A `switch` or an `else if` chain, which is tried on each of its keys and on other values.
    pub fn row(&mut self) -> String {
        let (subject, keys) = (self.fresh("subject"), self.row_keys());
        let subjects = self.expand(shapes::ODD_SUBJECTS);
        let tests = match self.one_in(2) {
            true => self.switch_row(&subject, &keys),
            false => self.else_if_row(&subject, &keys),
        };
        format!("for (let {subject} of [{}, {subjects}]) {{\n{tests}\n}}", keys.join(", "))
    }

    /// Nearly all are of one type, and some come twice.
    fn row_keys(&mut self) -> Vec<String> {
        let (count, has_strings) = (5 + self.below(16), self.one_in(2));
        // V8 can crash on a table of keys near the largest `i32`.
        let first = self.pick(&[0, 0, 1, 250, -2, 100_000]);
        let mut keys: Vec<String> = Vec::new();
        for position in 0..count {
            let key = if self.one_in(30) {
                self.expand("@literal")
            } else if position > 0 && self.one_in(8) {
                self.pick(&keys)
            } else if has_strings {
                // A step that shares no factor with their number meets each once.
                shapes::STRING_KEYS[(count + 7 * position) % shapes::STRING_KEYS.len()].into()
            } else {
                (first + self.below(2 * count) as i32).to_string()
            };
            keys.push(key);
        }
        keys
    }

    fn switch_row(&mut self, subject: &str, keys: &[String]) -> String {
        let mut text = format!("switch ({subject}) {{\n");
        let default_position = self.below(keys.len() + 2);
        for (position, key) in keys.iter().enumerate() {
            if position == default_position {
                text += "default:\nlog('default');\n";
            }
            let end = self.pick(&["break;", "break;", "continue;", ""]);
            text += &droppable(&format!("case {key}:\nlog({position});\n{end}"));
        }
        text + "}"
    }

    fn else_if_row(&mut self, subject: &str, keys: &[String]) -> String {
        let mut text = String::new();
        for (position, key) in keys.iter().enumerate() {
            let test = match self.below(24) {
                0 => format!("@read === {key}"),
                1 => format!("{subject} == {key}"),
                2..5 => format!("{key} === {subject}"),
                5..8 => format!("{subject} === {key} || {subject} === {}", self.pick(keys)),
                8 => format!("{subject} === {key} && @read"),
                _ => format!("{subject} === {key}"),
            };
            text += &droppable(&format!("if ({}) log({position}); else", self.expand(&test)));
        }
        text + "log('none');"
    }
}

/// Turns `$f` into `n7f`, and leaves the `${` of a template alone.
fn with_prefix(text: &str, prefix: &str) -> String {
    text.replace('$', prefix).replace(&format!("{prefix}{{"), "${")
}
