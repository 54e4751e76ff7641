//! Small JavaScript functions for what a VM has no instruction for. Linking compiles the ones that
//! a program uses into its file. Each `.js` file here is one function expression, in strict mode.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Helper {
    AsyncGeneratorFunction,
    AsyncIterator,
    CheckStaticKey,
    Construct,
    DefineAsyncIteratorSymbol,
    DefineClass,
    Delegate,
    EnterWith,
    FindWith,
    Import,
    ParentOf,
    PrivateName,
    SetFunctionName,
    StrictDelete,
    StrictEval,
    StrictSet,
    SuperGet,
    SuperSet,
    ThrowReferenceError,
    ToPropertyKey,
}

impl Helper {
    pub fn source(self) -> &'static str {
        match self {
            Self::AsyncGeneratorFunction => include_str!("async_generator_function.js"),
            Self::AsyncIterator => include_str!("async_iterator.js"),
            Self::CheckStaticKey => include_str!("check_static_key.js"),
            Self::Construct => include_str!("construct.js"),
            Self::DefineAsyncIteratorSymbol => include_str!("define_async_iterator_symbol.js"),
            Self::DefineClass => include_str!("define_class.js"),
            Self::Delegate => include_str!("delegate.js"),
            Self::EnterWith => include_str!("enter_with.js"),
            Self::FindWith => include_str!("find_with.js"),
            Self::Import => include_str!("import.js"),
            Self::ParentOf => include_str!("parent_of.js"),
            Self::PrivateName => include_str!("private_name.js"),
            Self::SetFunctionName => include_str!("set_function_name.js"),
            Self::StrictDelete => include_str!("strict_delete.js"),
            Self::StrictEval => include_str!("strict_eval.js"),
            Self::StrictSet => include_str!("strict_set.js"),
            Self::SuperGet => include_str!("super_get.js"),
            Self::SuperSet => include_str!("super_set.js"),
            Self::ThrowReferenceError => include_str!("throw_reference_error.js"),
            Self::ToPropertyKey => include_str!("to_property_key.js"),
        }
    }

    pub fn uses_async_iterator_symbol(self) -> bool {
        matches!(self, Self::AsyncGeneratorFunction | Self::AsyncIterator)
    }
}
