//! Functions and classes. Each declaration comes with a use, so that its body runs.

use super::{Expander, Need, Role, droppable, grammar};

/// What an arrow function shares with the code around it.
pub const LEXICAL_NEEDS: &[Need] = &[Need::Sloppy, Need::Arguments, Need::Method, Need::Private];

impl Expander {
    /// The parameters and body of a function whose body may also use `extra`.
    pub fn function(&mut self, extra: &[Need]) -> String {
        self.scoped(|this| {
            this.place.enter_function(&[Need::Sloppy]);
            this.place.granted.push(Need::Arguments);
            let names = this.reserve_names(&[]);
            let parameters = this.bind(grammar::PARAMETERS, &names, Role::Variable);
            this.place.granted.push(Need::Return);
            this.place.granted.extend(extra);
            let body = this.scope_body(&names);
            format!(
                "({parameters}) {{\nburn(2);\n{body}return {};\n}}",
                this.expand("@awaitable(@value)")
            )
        })
    }

    pub fn arrow(&mut self, extra: &[Need]) -> String {
        self.scoped(|this| {
            this.place.enter_function(LEXICAL_NEEDS);
            let names = this.reserve_names(&[]);
            let parameters = this.bind(grammar::PARAMETERS, &names, Role::Variable);
            this.place.granted.extend(extra);
            format!("({parameters}) => {}", this.value())
        })
    }

    /// Recursion through getters and conversions uses the VM's small native stack, so it costs more.
    pub fn method(&mut self, parameters: &str, result: &str) -> String {
        self.scoped(|this| {
            this.place.enter_function(&[Need::Sloppy, Need::Private]);
            this.place.granted.extend([Need::Arguments, Need::Method]);
            this.expand(&format!("{parameters} {{\nburn(5);\n@statement\nreturn {result};\n}}"))
        })
    }

    /// A field initialiser or a static block.
    pub fn class_code(&mut self, text: &str) -> String {
        self.scoped(|this| {
            this.place.enter_function(&[]);
            this.place.granted.push(Need::Method);
            this.expand(text)
        })
    }

    /// Declares a function, and returns its text and name. Its own body cannot name it.
    fn declare_function(&mut self, keyword: &str, role: Role, extra: &[Need]) -> (String, String) {
        let name = self.fresh("f");
        let text = format!("{keyword} {name}{}\n", self.function(extra));
        self.place.declare(&name, role);
        (text, name)
    }

    /// The call comes first, which relies on hoisting.
    pub fn function_declaration(&mut self) -> String {
        let (text, name) = self.declare_function("function", Role::Function, &[]);
        droppable(&self.expand(&format!("log({name}(@arguments));"))) + &text
    }

    pub fn async_declaration(&mut self) -> String {
        let (text, name) =
            self.declare_function("async function", Role::AsyncFunction, &[Need::Await]);
        text + &droppable(&self.expand(&format!("log(await {name}(@arguments));")))
    }

    pub fn generator_declaration(&mut self) -> String {
        let (text, name) = self.declare_function("function*", Role::Generator, &[Need::Yield]);
        text + &self.drive(&name, "")
    }

    pub fn async_generator_declaration(&mut self) -> String {
        let extra = [Need::Yield, Need::Await];
        let (text, name) = self.declare_function("async function*", Role::AsyncGenerator, &extra);
        text + &self.drive(&name, "await ")
    }

    /// Resumes a generator by hand a few times.
    fn drive(&mut self, generator: &str, wait: &str) -> String {
        let iterator = self.fresh("iterator");
        let step = droppable(&format!("log({wait}{iterator}.@resume(@awaitable(@read)));"));
        droppable(&self.expand(&format!(
            "try {{\nconst {iterator} = {generator}(@arguments);\nlog({wait}{iterator}.next());\n{}\
             }} catch (error) {{\nlog(error);\n}}",
            step.repeat(4)
        )))
    }

    pub fn class_declaration(&mut self) -> String {
        let name = self.fresh("C");
        let has_parent = self.place.meets(Need::Declared(Role::Class));
        let text = self.scoped(|this| {
            this.place.granted.retain(|need| *need != Need::Sloppy);
            let parent = if has_parent { "@class" } else { "Object" };
            let is_derived = has_parent || this.one_in(4);
            let heritage = if is_derived { format!("extends {parent} ") } else { String::new() };
            let head = this.expand(&format!("class {name} {heritage}{{\n#p = @initializer;\n"));
            head + &this.class_members(is_derived) + "}\n"
        });
        self.place.declare(&name, Role::Class);
        text + &droppable(
            &self.expand(&format!("log(new {name}(@arguments).m(@value), new {name});")),
        )
    }

    fn class_members(&mut self, is_derived: bool) -> String {
        let mut text =
            "get #r() { return this.#p; }\nset #r(value) { this.#p = log(value); }\n".to_owned();
        if self.one_in(2) {
            let call = if is_derived { "super(v, u);\n" } else { "" };
            text += &droppable(&format!(
                "constructor(u, v) {{\n{call}{}\n}}",
                self.class_code("@block")
            ));
        }
        for _ in 0..self.below(4) {
            text += &droppable(&self.apply(grammar::MEMBERS));
        }
        self.place.granted.push(Need::Private);
        text + &self.expand("#q@method\nm@method\n")
    }
}
