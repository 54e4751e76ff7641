//! What the generator must know to write valid code at the current place: the names in scope,
//! the labels, and what kind of function it is in.

/// Few names, so that they shadow each other often. Every program declares all of them.
pub const LEXICAL_NAMES: [&str; 5] = ["a", "b", "c", "d", "e"];
pub const VAR_NAMES: [&str; 3] = ["u", "v", "w"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// In its temporal dead zone.
    Pending,
    Variable,
    Constant,
    /// It bounds a loop, so nothing may assign to it.
    Counter,
    Function,
    /// A function that is small enough to be inlined.
    Leaf,
    Generator,
    AsyncFunction,
    AsyncGenerator,
    Class,
}

#[derive(Clone)]
pub struct Binding {
    pub name: String,
    pub role: Role,
}

/// What a grammar rule needs of its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Nothing,
    Sloppy,
    Yield,
    Await,
    Arguments,
    Return,
    /// `this` and `super.x`.
    Method,
    /// The private members that every generated class has.
    Private,
    Break,
    Continue,
    Label,
    Declared(Role),
    AwaitDeclared(Role),
}

#[derive(Clone, Default)]
pub struct Place {
    /// Innermost last.
    pub bindings: Vec<Binding>,
    /// The labels of the loops around.
    pub labels: Vec<String>,
    pub granted: Vec<Need>,
}

impl Place {
    pub fn meets(&self, need: Need) -> bool {
        match need {
            Need::Nothing => true,
            Need::Label => !self.labels.is_empty(),
            Need::Declared(role) => self.bindings.iter().any(|binding| binding.role == role),
            Need::AwaitDeclared(role) => {
                self.meets(Need::Await) && self.meets(Need::Declared(role))
            }
            _ => self.granted.contains(&need),
        }
    }

    /// Crosses into a function, which inherits only the `kept` needs.
    pub fn enter_function(&mut self, kept: &[Need]) {
        self.labels.clear();
        self.granted.retain(|need| kept.contains(need));
    }

    /// Declares `name`, hiding any outer binding of it.
    pub fn declare(&mut self, name: &str, role: Role) {
        self.bindings.retain(|binding| binding.name != name);
        self.bindings.push(Binding { name: name.into(), role });
    }

    pub fn names(&self, roles: &[Role]) -> Vec<String> {
        let bindings = self.bindings.iter().filter(|binding| roles.contains(&binding.role));
        bindings.map(|binding| binding.name.clone()).collect()
    }
}
