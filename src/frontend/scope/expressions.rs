//! Walks expressions in evaluation order.

use swc_common::{Span, Spanned};
use swc_ecma_ast::{
    AssignExpr, AssignOp, AssignTarget, BinaryOp, CallExpr, Callee, Expr, ExprOrSpread, Ident,
    MemberExpr, MemberProp, MetaPropKind, NewExpr, ObjectLit, OptChainBase, Prop, PropName,
    PropOrSpread, SimpleAssignTarget, Tpl, UnaryExpr, UnaryOp,
};

use super::{
    BindingId, BindingKind, Role, arguments::ArgumentsUse, patterns::Write, resolver::Resolver,
};
use crate::frontend::syntax::{self, members};

impl Resolver<'_> {
    pub fn expression(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Ident(ident) => self.read_name(ident),
            Expr::Lit(_) => {}
            _ => syntax::descend(|| self.compound_expression(expression)),
        }
    }

    pub fn optional_expression(&mut self, expression: &mut Option<Box<Expr>>) {
        if let Some(expression) = expression {
            self.expression(expression);
        }
    }

    fn expressions(&mut self, expressions: &mut [Box<Expr>]) {
        for expression in expressions {
            self.expression(expression);
        }
    }

    fn compound_expression(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Member(member) => self.member_read(member),
            Expr::Call(call) => {
                if !self.is_module_marker(call) {
                    self.call(call);
                } else if let Some(factory) = self.module_factory(call) {
                    *expression = factory;
                }
            }
            Expr::Assign(assignment) => self.assignment(assignment, Write::Nested),
            Expr::Update(update) => self.assigned_expression(&mut update.arg, Write::Nested),
            Expr::Unary(unary) => self.unary(unary),
            Expr::Paren(inner) => self.expression(&mut inner.expr),
            Expr::Seq(sequence) => self.expressions(&mut sequence.exprs),
            Expr::Array(array) => {
                for element in array.elems.iter_mut().flatten() {
                    self.argument(element);
                }
            }
            Expr::Object(object) => self.object(object),
            Expr::Fn(function) => self.function_expression(function),
            Expr::Arrow(arrow) => self.arrow(arrow),
            Expr::Class(class) => {
                self.class(&mut class.class, class.ident.as_ref());
            }
            Expr::This(_) => self.this(),
            Expr::SuperProp(property) => self.super_property(property),
            Expr::Tpl(template) => self.template(template),
            Expr::MetaProp(meta) if meta.kind == MetaPropKind::NewTarget => {
                // A field has no `new.target`, even if it runs as a part of the constructor.
                if self.is_in_fields() {
                    *expression = *Expr::undefined(meta.span);
                } else {
                    self.new_target(meta.span);
                }
            }
            Expr::MetaProp(meta) => {
                self.reject(meta.span, "`import.meta` exists only in modules; bundle the app first")
            }
            Expr::Yield(it) => self.suspension(it.span, it.arg.as_deref_mut()),
            Expr::Await(it) => self.suspension(it.span, Some(&mut it.arg)),
            Expr::Bin(binary) => {
                match &mut *binary.left {
                    Expr::PrivateName(name) if binary.op == BinaryOp::In => self.private_name(name),
                    left => self.expression(left),
                }
                self.expression(&mut binary.right);
            }
            Expr::Cond(it) => {
                self.expression(&mut it.test);
                self.expression(&mut it.cons);
                self.expression(&mut it.alt);
            }
            Expr::New(new) => self.new_expression(new),
            Expr::TaggedTpl(tagged) => {
                if tagged.tag.is_opt_chain() {
                    self.reject(tagged.span, "a template cannot follow an optional chain");
                }
                self.callee(&mut tagged.tag);
                self.expressions(&mut tagged.tpl.exprs);
            }
            Expr::OptChain(chain) => match &mut *chain.base {
                OptChainBase::Member(member) => self.member_operands(member),
                OptChainBase::Call(call) => {
                    self.callee(&mut call.callee);
                    self.arguments(&mut call.args);
                }
            },
            _ => self.reject(expression.span(), "this is not an expression"),
        }
    }

    /// An expression whose value is not used, so that no operand is waiting while it runs.
    pub fn discarded(&mut self, expression: &mut Expr) {
        match expression.unwrap_parens_mut() {
            Expr::Assign(assignment) => self.assignment(assignment, Write::Statement),
            Expr::Update(update) => self.assigned_expression(&mut update.arg, Write::Statement),
            Expr::Seq(sequence) => {
                for part in &mut sequence.exprs {
                    syntax::descend(|| self.discarded(part));
                }
            }
            other => self.expression(other),
        }
    }

    pub fn read_name(&mut self, ident: &mut Ident) {
        self.read_name_as(ident, ArgumentsUse::Escapes);
    }

    /// Reads a name. If it is `arguments`, this is how the object is used.
    fn read_name_as(&mut self, ident: &mut Ident, usage: ArgumentsUse) {
        let binding = self.resolve(ident, true);
        if binding.is_none_or(|id| self.tables[id].has_special_name) && ident.sym == "arguments" {
            self.note_arguments(ident.span, binding, usage);
        }
    }

    fn operand(&mut self, operand: &mut Expr, usage: ArgumentsUse) {
        match operand {
            Expr::Ident(ident) => self.read_name_as(ident, usage),
            _ => self.expression(operand),
        }
    }

    fn member_read(&mut self, member: &mut MemberExpr) {
        let usage = match &member.prop {
            MemberProp::Ident(name) if name.sym == "length" => ArgumentsUse::Length,
            MemberProp::Computed(_) => ArgumentsUse::Elements,
            _ => ArgumentsUse::Escapes,
        };
        self.operand(&mut member.obj, usage);
        self.member_key(member);
    }

    pub fn member_operands(&mut self, member: &mut MemberExpr) {
        self.expression(&mut member.obj);
        self.member_key(member);
    }

    fn member_key(&mut self, member: &mut MemberExpr) {
        match &mut member.prop {
            MemberProp::Ident(_) => self.check_static_hermes_member(member),
            MemberProp::PrivateName(name) => self.private_name(name),
            // `if (a) let [b] = c` would read as a declaration.
            MemberProp::Computed(_)
                if member.span.lo == self.substatement_start
                    && member.obj.is_ident_ref_to("let") =>
            {
                self.reject(member.span, "a declaration needs braces around it here")
            }
            MemberProp::Computed(key) => self.expression(&mut key.expr),
        }
    }

    pub fn property_key(&mut self, key: &mut PropName) {
        if let PropName::Computed(key) = key {
            self.expression(&mut key.expr);
        }
    }

    fn argument(&mut self, argument: &mut ExprOrSpread) {
        let usage =
            if argument.spread.is_some() { ArgumentsUse::Elements } else { ArgumentsUse::Escapes };
        self.operand(&mut argument.expr, usage);
    }

    fn callee(&mut self, callee: &mut Expr) {
        match callee.unwrap_parens_mut() {
            Expr::Member(member) => syntax::descend(|| self.member_operands(member)),
            other => self.expression(other),
        }
    }

    fn call(&mut self, call: &mut CallExpr) {
        match &mut call.callee {
            Callee::Expr(callee) => {
                self.runs_at_once = matches!(callee.unwrap_parens(), Expr::Fn(_) | Expr::Arrow(_));
                self.callee(callee);
            }
            Callee::Super(keyword) => self.super_call(keyword.span),
            Callee::Import(_) if call.args.iter().any(|it| it.spread.is_some()) => {
                self.reject(call.span, "the arguments of `import()` cannot be spread")
            }
            Callee::Import(_) => {}
        }
        self.arguments(&mut call.args);
    }

    fn arguments(&mut self, arguments: &mut [ExprOrSpread]) {
        for argument in arguments {
            self.argument(argument);
        }
    }

    fn new_expression(&mut self, new: &mut NewExpr) {
        let objects = std::iter::successors(Some(&*new.callee), |it| Some(&it.as_member()?.obj));
        if objects.last().and_then(Expr::as_call).is_some_and(|call| call.callee.is_import()) {
            self.reject(new.span, "`import` is not a constructor");
        }
        self.expression(&mut new.callee);
        self.arguments(new.args.as_deref_mut().unwrap_or_default());
    }

    fn assignment(&mut self, assignment: &mut AssignExpr, write: Write) {
        match &mut assignment.left {
            AssignTarget::Simple(SimpleAssignTarget::Ident(ident))
                if assignment.op != AssignOp::Assign =>
            {
                self.read_name(&mut ident.id);
            }
            AssignTarget::Simple(target) => self.target_operands(target),
            AssignTarget::Pat(_) if assignment.op == AssignOp::Assign => {}
            AssignTarget::Pat(pattern) => {
                self.reject(pattern.span(), "a pattern can only be assigned with `=`")
            }
        }
        self.expression(&mut assignment.right);
        let write = if assignment.op.may_short_circuit() { Write::Nested } else { write };
        self.target_writes(&mut assignment.left, write);
        if assignment.right.is_arrow() || assignment.right.is_fn_expr() {
            self.note_late_function(&assignment.left);
        }
    }

    /// The inliner follows `let f; f = () => 1` only in a variable, which still ends in a register.
    fn note_late_function(&mut self, target: &AssignTarget) {
        if let Some(id) = target.as_ident().and_then(|it| self.lookup(&it.sym))
            && self.tables[id].kind == BindingKind::Let
            && self.tables[id].writes == 2
            && self.tables[id].copies.is_none()
        {
            self.tables[id].is_captured = true;
        }
    }

    fn unary(&mut self, unary: &mut UnaryExpr) {
        if unary.op != UnaryOp::Delete {
            return self.expression(&mut unary.arg);
        }
        let member = match unary.arg.unwrap_parens() {
            Expr::Member(member) => Some(member),
            Expr::OptChain(chain) => chain.base.as_member(),
            _ => None,
        };
        if member.is_some_and(|member| member.prop.is_private_name()) {
            self.reject(unary.span, "a private member cannot be deleted");
        } else if unary.arg.unwrap_parens().is_ident() && self.is_strict() {
            self.reject(unary.span, "a variable cannot be deleted in strict mode");
        }
        self.callee(&mut unary.arg);
    }

    fn template(&mut self, template: &mut Tpl) {
        if let Some(text) = template.quasis.iter().find(|text| text.cooked.is_none()) {
            self.reject(
                text.span,
                "this template has an invalid escape, which only a tagged template may have",
            );
        }
        self.expressions(&mut template.exprs);
    }

    fn suspension(&mut self, span: Span, operand: Option<&mut Expr>) {
        let frame = self.frame().id;
        if self.frame().in_parameters {
            self.reject(span, "`yield` and `await` are not allowed in parameters");
        } else if self.tables[frame].role != Role::GeneratorBody {
            self.reject(span, "`yield` needs a generator, and `await` an async function");
        }
        if let Some(operand) = operand {
            self.expression(operand);
        }
    }

    fn object(&mut self, object: &mut ObjectLit) {
        // Methods reach the object through `super`, so it gets a variable in a scope of its own.
        let has_methods = object.props.iter().any(|it| members::object_method(it).is_some());
        if !has_methods {
            return self.properties(object, None);
        }
        let scope = self.open_scope();
        let home = self.declare_hidden();
        self.properties(object, Some(home));
        self.close_scope(scope);
    }

    fn properties(&mut self, object: &mut ObjectLit, home: Option<BindingId>) {
        let mut sets_prototype = false;
        for property in &mut object.props {
            let property = match property {
                PropOrSpread::Prop(property) => &mut **property,
                PropOrSpread::Spread(spread) => {
                    self.expression(&mut spread.expr);
                    continue;
                }
            };
            let (key, function) = match property {
                Prop::Method(it) => (&mut it.key, &mut it.function),
                Prop::Getter(it) => (&mut it.key, &mut it.function),
                Prop::Setter(it) => (&mut it.key, &mut it.function),
                _ => {
                    self.data_property(property, &mut sets_prototype);
                    continue;
                }
            };
            self.property_key(key);
            self.method(function, home);
        }
    }

    fn data_property(&mut self, property: &mut Prop, sets_prototype: &mut bool) {
        match property {
            Prop::Shorthand(ident) => self.read_name(ident),
            Prop::KeyValue(property) => {
                if members::is_key(&property.key, "__proto__")
                    && std::mem::replace(sets_prototype, true)
                {
                    self.reject(
                        property.key.span(),
                        "an object literal sets `__proto__` only once",
                    );
                }
                self.property_key(&mut property.key);
                self.expression(&mut property.value);
            }
            _ => self.reject(
                property.span(),
                "a property is written `name: value`; `=` is only for patterns",
            ),
        }
    }
}
