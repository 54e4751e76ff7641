//! Small JavaScript programs for what a VM has no instruction for. Those that a script needs run
//! before its first statement, in strict mode. The value that each ends with goes into a slot of
//! the runtime scope. A helper may use other helpers, but none that leads back to itself.
//!
//! Apps replace, delete and freeze built-ins, and add keys to their prototypes. So a helper takes
//! what it needs from the global object, its `this`, while it starts, and later calls no method
//! that it has not kept. It declares no `var` or `function` at its top level, as those are global.
//! Helpers, and only they, can also write:
//!
//! | Form | Meaning |
//! |---|---|
//! | `$vm.ObjectKeys(a)` | Calls a [`Builtin`](crate::ir::Builtin) |
//! | `$vm.Symbol` | That built-in, or `undefined` if the target lacks it |
//! | `$vm.call(f, self, a)` | `f.call(self, a)`, with no lookup and no frame for `call` |
//! | `$vm.construct(f, kind, prototype)` | `new f()`, on an object of the sort that `kind` makes |
//! | `$vm.hasOptionalPromises` | A constant: what the target says. The other branch is left out |
//! | `$helper.Promises` | The value of another [`Helper`] |

macro_rules! helpers {
    ($($name:ident $file:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Helper {
            $($name,)*
        }

        /// Indexed by slot.
        const SOURCES: &[&str] = &[$(include_str!($file),)*];

        impl Helper {
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

// A new one goes last. The others keep their slots, so an update from an older build stays small.
helpers! {
    AsyncGeneratorFunction "async_generator_function.js",
    AsyncIterator "async_iterator.js",
    AsyncIteratorSymbol "async_iterator_symbol.js",
    Construct "construct.js",
    DefineClass "define_class.js",
    EnterWith "enter_with.js",
    FindProperty "find_property.js",
    FindWith "find_with.js",
    Import "import.js",
    IteratorSymbol "iterator_symbol.js",
    PrivateName "private_name.js",
    Promises "promises.js",
    ReflectConstruct "reflect_construct.js",
    SetFunctionName "set_function_name.js",
    StrictDelete "strict_delete.js",
    StrictEval "strict_eval.js",
    StrictSet "strict_set.js",
    SuperGet "super_get.js",
    SuperSet "super_set.js",
    ToPropertyKey "to_property_key.js",
    StringPrototype "string_prototype.js",
}

/// The key under which `construct.js` keeps the true `new.target` on its stand-in.
pub const NEW_TARGET_KEY: &str = "<new.target>";
/// The key under which the generator inside an async function finds that function.
pub const CALLEE_KEY: &str = "<callee>";

impl Helper {
    pub const fn slot(self) -> u8 {
        self as u8
    }
}

pub fn source(slot: u8) -> &'static str {
    SOURCES[usize::from(slot)]
}
