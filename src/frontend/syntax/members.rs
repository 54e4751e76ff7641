//! Questions about the members of object literals and classes, which parsing, scoping and lowering ask.

use swc_ecma_ast::{ClassMember, Expr, Function, MethodKind, Prop, PropName, PropOrSpread};

/// Whether a key is this name, written as a word or in quotes.
pub fn is_key(key: &PropName, name: &str) -> bool {
    match key {
        PropName::Ident(ident) => ident.sym == name,
        PropName::Str(string) => string.value.as_bytes() == name.as_bytes(),
        _ => false,
    }
}

/// An object literal's method, getter or setter.
pub struct ObjectMethod<'a> {
    pub key: &'a PropName,
    pub function: &'a Function,
    pub kind: MethodKind,
}

pub fn object_method(property: &PropOrSpread) -> Option<ObjectMethod<'_>> {
    let method = |key, function, kind| Some(ObjectMethod { key, function, kind });
    match &**property.as_prop()? {
        Prop::Method(it) => method(&it.key, &*it.function, MethodKind::Method),
        Prop::Getter(it) => method(&it.key, &*it.function, MethodKind::Getter),
        Prop::Setter(it) => method(&it.key, &*it.function, MethodKind::Setter),
        _ => None,
    }
}

/// Whether a member runs in the initializer of the static side, or of the instance side.
pub fn is_initialized_with(member: &ClassMember, is_static: bool) -> bool {
    match member {
        ClassMember::ClassProp(field) => field.is_static == is_static,
        ClassMember::PrivateProp(field) => field.is_static == is_static,
        ClassMember::StaticBlock(_) => is_static,
        _ => false,
    }
}

/// What follows the `=` of a field.
pub fn field_value(member: &ClassMember) -> Option<&Expr> {
    match member {
        ClassMember::ClassProp(field) => field.value.as_deref(),
        ClassMember::PrivateProp(field) => field.value.as_deref(),
        _ => None,
    }
}
