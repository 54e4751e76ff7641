//! A large literal of constants becomes one [`Op::Data`]. The passes have nothing to gain from its
//! code, and its registers follow from its depth, so that code waits aside until they are done.

use rayon::prelude::*;
use smallvec::SmallVec;
use swc_common::{Span, Spanned};
use swc_ecma_ast::Expr;

use super::{
    Context, Lowering,
    objects::{Key, distinct_prefix},
};
use crate::{
    frontend::syntax::{Datum, MAX_DATA_DEPTH, MIN_DATA_BYTES, members},
    ir::{Constant, Function, Op, Reg},
    strings::Interner,
};

/// A literal is a flat list of these, in source order.
#[derive(Clone, Copy)]
enum Node {
    Scalar(Constant),
    Key(Key),
    /// With how many of the following nodes are inside it.
    Array(u32),
    Object(u32),
}

impl Lowering<'_> {
    /// A literal that the parser did not see.
    pub fn data_from_text(&mut self, literal: Span) -> Reg {
        const WORTH_A_THREAD: usize = 4096;
        let Context { data, text, interner, .. } = self.context;
        // Interning strings and parsing numbers take most of the time, so all threads do that.
        let data = data.take(literal, text).into_par_iter().with_min_len(WORTH_A_THREAD);
        let nodes: Vec<_> = data.map(|datum| node_of(datum, text, interner)).collect();
        self.data(&nodes)
    }

    /// An array or object that has been parsed, if it is large and holds only constants.
    pub fn data_from_tree(&mut self, literal: &Expr) -> Option<Reg> {
        if literal.span_hi().0 - literal.span_lo().0 < MIN_DATA_BYTES {
            return None;
        }
        let mut nodes = Vec::new();
        self.flatten(literal, MAX_DATA_DEPTH, &mut nodes)?;
        Some(self.data(&nodes))
    }

    fn flatten(&self, value: &Expr, depth_left: u32, nodes: &mut Vec<Node>) -> Option<()> {
        let start = nodes.len();
        match value {
            Expr::Array(array) => {
                nodes.push(Node::Array(0));
                for element in &array.elems {
                    let element = element.as_ref().filter(|it| it.spread.is_none())?;
                    self.flatten(&element.expr, depth_left.checked_sub(1)?, nodes)?;
                }
            }
            Expr::Object(object) => {
                nodes.push(Node::Object(0));
                for property in &object.props {
                    let property = property.as_prop()?.as_key_value()?;
                    let key = Some(&property.key).filter(|it| !members::is_key(it, "__proto__"))?;
                    nodes.push(Node::Key(self.known_key(key)?));
                    self.flatten(&property.value, depth_left.checked_sub(1)?, nodes)?;
                }
            }
            scalar => nodes.push(Node::Scalar(self.as_buffered(scalar)?)),
        }
        close(nodes, start);
        Some(())
    }

    fn data(&mut self, nodes: &[Node]) -> Reg {
        let mut code = Function::new(self.function.signature);
        code.code.reserve(nodes.len());
        code.operands.reserve(nodes.len());
        code.literals.reserve(nodes.len());
        let own = std::mem::replace(&mut self.function, code);
        self.data_value(nodes);
        let code = std::mem::replace(&mut self.function, own);

        let count = code.code.iter().filter_map(|inst| inst.dst).max().map_or(0, |last| last.0);
        let scratch: Vec<_> = (0..count).map(|_| self.function.new_register()).collect();
        let op = Op::Data { index: self.function.data.len() as u32, scratch: count as u8 };
        self.function.data.push(code);
        self.value(op, &scratch)
    }

    /// Leaves a value in the next register. Those after it are free again once it is complete.
    fn data_value(&mut self, nodes: &[Node]) -> Reg {
        match nodes[0] {
            Node::Scalar(constant) => self.constant(constant),
            Node::Array(_) => self.data_array(&nodes[1..]),
            Node::Object(_) => self.data_object(&nodes[1..]),
            Node::Key(_) => unreachable!("a key is no value"),
        }
    }

    fn data_array(&mut self, inside: &[Node]) -> Reg {
        let mut buffered = SmallVec::<[_; 8]>::new();
        for element in parts(inside).take(0xffff) {
            buffered.push(scalar(element));
        }
        let length = buffered.len() as u32;
        while buffered.last() == Some(&None) {
            buffered.pop();
        }
        let array = self.new_array(&buffered, length as u16);
        for (index, element) in (0..).zip(parts(inside)) {
            let op = match scalar(element) {
                _ if index >= length => Op::DefineByIndex(index),
                None => Op::DefineElement(index as u16),
                Some(_) => continue,
            };
            let value = self.data_value(element);
            self.effect(op, &[array, value]);
            self.function.register_count = value.0;
        }
        array
    }

    fn data_object(&mut self, inside: &[Node]) -> Reg {
        let shape = distinct_prefix(properties(inside).map(|(key, value)| (key, scalar(value))));
        let buffered = self.buffered_keys(&shape, None);
        let object = self.new_object(&shape[..buffered], None);
        for (slot, (key, nodes)) in properties(inside).enumerate() {
            if slot < buffered && scalar(nodes).is_some() {
                continue;
            }
            let value = self.data_value(nodes);
            if slot < shape.len() {
                self.effect(self.shape_store(key, slot, slot < buffered), &[object, value]);
            } else {
                self.define(object, key, value);
            }
            self.function.register_count = value.0;
        }
        object
    }
}

#[inline]
fn node_of(datum: Datum, script: &str, interner: &Interner) -> Node {
    match datum {
        Datum::Array(inside) => Node::Array(inside),
        Datum::Object(inside) => Node::Object(inside),
        Datum::Key(key) => Node::Key(Key::named(&key.value(script.as_bytes()), interner)),
        Datum::String(string) => {
            Node::Scalar(Constant::String(interner.intern(&string.value(script.as_bytes()))))
        }
        Datum::Number(digits) => Node::Scalar(Constant::number(digits.number(script))),
        Datum::Bool(value) => Node::Scalar(Constant::Bool(value)),
        Datum::Null => Node::Scalar(Constant::Null),
    }
}

/// Ends the array or object that starts at this node.
fn close(nodes: &mut [Node], start: usize) {
    let count = (nodes.len() - start - 1) as u32;
    if let Node::Array(inside) | Node::Object(inside) = &mut nodes[start] {
        *inside = count;
    }
}

/// The nodes of each key and value that lies directly in an array or object.
fn parts(mut inside: &[Node]) -> impl Iterator<Item = &[Node]> {
    std::iter::from_fn(move || match *inside.first()? {
        Node::Array(count) | Node::Object(count) => inside.split_off(..=count as usize),
        Node::Scalar(_) | Node::Key(_) => inside.split_off(..1),
    })
}

fn properties(inside: &[Node]) -> impl Iterator<Item = (Key, &[Node])> {
    let mut parts = parts(inside);
    std::iter::from_fn(move || match parts.next()? {
        &[Node::Key(key)] => Some((key, parts.next()?)),
        _ => unreachable!("each value follows its key"),
    })
}

fn scalar(value: &[Node]) -> Option<Constant> {
    if let [Node::Scalar(constant)] = *value { Some(constant) } else { None }
}
