//! A small app in the form of a Metro bundle, and seeded edits to it.
//! Modules are numbered by position, so adding or removing one renumbers the later ones.

use fastrand::Rng;

const RUNTIME: &str = "\
var modules = [], seen = [];
function __d(factory, id, needs) { modules[id] = { factory: factory, needs: needs }; }
function tag(strings) { if (seen.indexOf(strings) < 0) seen.push(strings); return strings[0]; }
";

const MAIN: &str = "\
modules.forEach(function (it) {
  print(it.factory(it.needs.map(function (id) { return modules[id].needs.length; })));
});
print(seen.length);
";

#[derive(Clone)]
pub struct Module {
    pub name: u32,
    /// Shows in its strings, literals, regex and BigInt.
    pub version: u32,
    pub helpers: u32,
    /// By name.
    needs: Vec<u32>,
}

#[derive(Clone)]
pub struct Bundle {
    pub modules: Vec<Module>,
    next_name: u32,
    random: Rng,
}

impl Bundle {
    pub fn new(seed: u64, modules: usize) -> Self {
        let mut bundle = Self { modules: Vec::new(), next_name: 0, random: Rng::with_seed(seed) };
        for at in 0..modules {
            bundle.add_module(at);
        }
        bundle
    }

    pub fn add_module(&mut self, at: usize) {
        let needs = (0..4).map(|_| self.random.u32(..=self.next_name)).collect();
        let helpers = self.random.u32(..3);
        self.modules.insert(at, Module { name: self.next_name, version: 0, helpers, needs });
        self.next_name += 1;
    }

    pub fn edit(&mut self) {
        let (at, other) =
            (self.random.usize(..self.modules.len()), self.random.usize(..self.modules.len()));
        match self.random.u32(..5) {
            0 => self.add_module(at),
            1 if self.modules.len() > 1 => {
                self.modules.remove(at);
            }
            2 => self.modules.swap(at, other),
            3 => self.modules[at].helpers = self.random.u32(..4),
            _ => self.modules[at].version += 1,
        }
    }

    pub fn source(&self) -> String {
        let id_of = |name: &u32| self.modules.iter().position(|module| module.name == *name);
        let define = |(id, module): (usize, &Module)| {
            let needs: Vec<_> = module.needs.iter().filter_map(id_of).collect();
            format!("__d({}, {id}, {needs:?});\n", module.factory())
        };
        let definitions: String = self.modules.iter().enumerate().map(define).collect();
        format!("{RUNTIME}{definitions}{MAIN}")
    }
}

impl Module {
    fn factory(&self) -> String {
        let Self { name, version, .. } = self;
        let helper = |nth| format!("(function (x) {{ return 'h{name}_{nth}' + x; }})(n), ");
        let helpers: String = (0..self.helpers).map(helper).collect();
        let cases: String = (0..12).map(|n| format!("case {n}: return {};", n * name)).collect();
        // The next version turns this one's string `key…` into an identifier.
        let next = version + 1;
        format!(
            "function (needs) {{
  function pick{name}(n) {{ switch (n) {{ {cases} }} }}
  function guard{name}() {{ try {{ null.x; }} catch (e) {{ return 'é{name}v{version}'; }} }}
  var n = needs.length, data = {{ key{name}_{version}: 'key{name}_{next}', size: {version}.5 }};
  return [{helpers}pick{name}(n), guard{name}(), JSON.stringify(data), [{name}, {version}, true],
    /m{name}v{version}|\\d+/.exec('{name}')[0], {next}{name}0000000000000000000n, tag`t`, needs].join();
}}",
        )
    }
}
