//! The causes of the known failures, each with the sign by which it is recognised. A sign names
//! the tests or their error closely, so that a new fault stays unclassified.

use minihbc::Target::{Hbc89, Hbc96};

use crate::causes::{
    Cause::{self, *},
    Sign::{self, *},
};

pub type Rule = (Cause, Sign);

/// Valid scripts that do not compile.
#[rustfmt::skip]
pub const REFUSED: &[Rule] = &[
    (Ours("`using` declarations are refused"), Feature("explicit-resource-management")),
    (Ours("decorators and `accessor` fields are refused"), Feature("decorators")),
    (Ours("swc refuses `f() = 1` of Annex B"), All(&[
        Path("annexB/language/expressions/assignmenttargettype/"),
        Message("cannot assign"),
    ])),
    (Vm("a regex maps a name to one group"), Message("a second group named")),
    (Vm("a backreference obeys only the regex's own `i`"), Message("a backreference under")),
    (Vm("no named groups and no `d` flag"), Message("in a regular expression needs HBC 96")),
    (STRICT_FUNCTIONS, Message("a static member named")),
];

const STRICT_FUNCTIONS: Cause = Vm("functions have the wrong `caller` and `arguments`");

/// Scripts that compile and then do not pass.
#[rustfmt::skip]
pub const WRONG: &[Rule] = &[
    (Vm("the host has no $262.createRealm"), Feature("cross-realm")),
    (Vm("the host has no $262.IsHTMLDDA"), Feature("IsHTMLDDA")),
    (Vm("no tail calls"), Feature("tail-call-optimization")),
    (Vm("the host has no $262"), All(&[UpTo(Hbc96), Source("$262.evalScript")])),

    (Ours("a top-level `let`, `const` or `class` is private to its script"), Any(&[
        Path("global-code/script-decl-lex"), Path("global-code/script-decl-var-collision.js"),
        Path("global-code/decl-lex-restricted-global.js"), Path("eval-optional-call.js"),
        Path("tagged-template/cache-eval-inner-function.js"), Path("/var-env-global-lex-non-strict.js"),
        Path("eval-code/indirect/lex-env-heritage.js"),
    ])),
    (Ours("`a[k] += 1` converts `k` twice, as V8 does"), Any(&[
        All(&[Path("compound-assignment/S11.13.2_A7."), Path("_T4.js")]),
        All(&[Path("crement/S11."), Path("_A6_T3.js")]),
    ])),
    (Ours("an assignment looks for a global after its right side, as V8 does"),
        Path("assign-to-global-undefined.js")),
    (Ours("a redefined element of `arguments` is untied late"), Any(&[
        Path("mapped/enumerable-configurable-accessor-descriptor.js"),
        Path("mapped/mapped-arguments-nonwritable-nonconfigurable-4.js"),
    ])),
    (Ours("`import()` does not read its options"), All(&[
        Path("dynamic-import/import-attributes/2nd-param-"),
        Any(&[Path("get-with-error"), Path("with-enumeration-"), Path("with-value-abrupt")]),
    ])),
    (Ours("a private field can be added to an object that is not extensible, as in V8"),
        Feature("nonextensible-applies-to-private")),
    (Ours("without class instructions, some checks of a class are inexact"), All(&[UpTo(Hbc96), Any(&[
        Path("class/definition/prototype-getter.js"), Path("class-field-on-frozen-objects.js"),
    ])])),

    (Vm("no module loader for import()"), All(&[
        Feature("dynamic-import"),
        Any(&[Message("Hermes has no module loader"), Source("_FIXTURE.js"), Source("<module source>")]),
    ])),
    (Vm("no module loader for import()"), Path("dynamic-import/returns-promise.js")),
    (Vm("eval and Function run the VM's own compiler, which sees only globals"), Any(&[
        Path("/eval-code/"), Path("indirect-eval-"),
        All(&[Path("/global-code/"), Source("$262.evalScript")]),
        All(&[Source("eval("), Any(&[
            Path("-eval"), Path("/eval-"), Path("/cptn-"), Path("completion"), Path("-lex-distinc"),
            Path("/scope-"), Path("static-field-init-with-this.js"), Path("comments/S7.4_A"),
            Path("assignment/S11.13.1_A6_"), Path("assignment/S11.13.2_A6."), Path("in/S11.8.7_A1.js"),
            Path("this/S11.1.1_A"), Path("function-code/10.4.3-1-"), Path("regexp/S7.8.5_A"),
            Path("variable/12.2.1-"), Path("with/S12.10_A4_"), Path("with/S12.10_A5_"),
        ])]),
        Path("variable/12.2.1-17-s.js"), Path("variable/12.2.1-21-s.js"),
        Path("multiple-evaluations-of-class-eval"), Path("multiple-evaluations-of-class-function-ctor"),
        Path("directive-prologue/10.1.1-30-s.js"), Path("hashbang/function-constructor.js"),
        Path("import.meta/syntax/goal-"),
    ])),
    (Vm("no Symbol.unscopables"), Any(&[Feature("Symbol.unscopables"), Source("Symbol.unscopables")])),
    (Vm("no Symbol.species"), Any(&[
        Feature("Symbol.species"), Path("ArrayBuffer/regular-subclassing.js"),
    ])),
    (Vm("the library lacks a built-in"), Any(&[
        Feature("resizable-arraybuffer"), Feature("RegExp.escape"), Path("subclass-SharedArrayBuffer.js"),
        Path("subclass-AggregateError.js"), Path("subclass-WeakRef.js"),
    ])),
    (Vm("Promise is a library with its own order of jobs"), Any(&[
        Path("await/await-monkey-patched-promise.js"), Path("await/await-non-promise-thenable.js"),
        Path("yield-thenable-create-resolving-functions-"), Path("for-await-of/ticks-with-"),
    ])),
    (Vm("`new RegExp` runs the VM's own regex compiler"), Message("SyntaxError: Invalid RegExp")),
    (Vm("no `v` flag"), Any(&[Path("prototype/unicodeSets/"), Path("flags/this-val-regexp.js")])),
    (Vm("no named groups and no `d` flag"), All(&[UpTo(Hbc89), Any(&[
        Feature("regexp-named-groups"), Feature("regexp-match-indices"),
    ])])),
    (Vm("RegExp's methods take other steps than the standard's"), All(&[Path("RegExp/prototype/Symbol."), Any(&[
        Path("/flags-tostring-error.js"), Path("/get-flags-err.js"), Path("/get-unicode-error.js"),
        Path("/species-"), Path("/lastindex-no-restore.js"), Path("/last-index-exceeds-str-size.js"),
    ])])),
    (Vm("`for…in` lists a deleted or hidden key"), Any(&[
        Path("for-in/12.6.4-2.js"), Path("for-in/order-enumerable-shadowed.js"),
    ])),
    (Vm("a typed array as a prototype does not intercept stores"),
        Path("binding-deleted-with-typed-array-in-proto-chain.js")),
    (STRICT_FUNCTIONS, Any(&[
        Path("arguments-object/10.6-13-a-"),
        All(&[UpTo(Hbc96), Any(&[
            Path("/forbidden-ext/b1/"), Path("restricted-properties.js"), Path("function/13.2-30-s.js"),
            Message("name, caller, arguments,"), Message("Restricted in strict mode"),
        ])]),
    ])),
    (Vm("every function has a `prototype`"), All(&[UpTo(Hbc89), Any(&[
        Message("`'prototype' in desc"), Path("arrow-function/prototype-rules.js"),
        Path("name-prototype-prop.js"), Path("superclass-arrow-function.js"),
    ])])),
    (Vm("spread copies a redefined index out of order"), All(&[UpTo(Hbc96), Any(&[
        Path("spread-obj-spread-order.js"), Path("obj-rest-order.js"),
    ])])),
    (Vm("an iterator's `next` is checked before it is needed"),
        All(&[UpTo(Hbc96), Path("-iter-rtrn-close-"), Message("'next' method on iterator")])),
    (Vm("a bound function ignores `new.target`"),
        All(&[UpTo(Hbc96), Path("superclass-bound-function.js")])),
];
