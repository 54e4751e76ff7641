//! The file's shared tables of literals, regexes and BigInts. They are filled in function order
//! before encoding starts, since an instruction's width depends on where its entry landed.

use crate::{
    Target,
    hbc::{BlobTable, Literal, LiteralBuffers, Section},
    ir::{Buffer, Constant, Function, Op},
    strings::{LiteralString, StringId, StringLiteralTable, TableError},
};

pub struct Pools {
    pub literals: LiteralBuffers,
    pub regexes: BlobTable,
    pub bigints: BlobTable,
    scratch: Vec<Literal>,
}

impl Pools {
    pub fn new(target: Target) -> Self {
        let (regexes, bigints, scratch) = Default::default();
        Self { literals: LiteralBuffers::new(target), regexes, bigints, scratch }
    }

    /// Adds a function's entries, and returns their places in the order that its code needs them.
    pub fn add(
        &mut self,
        function: &Function,
        strings: &StringLiteralTable,
    ) -> Result<Vec<u32>, TableError> {
        let mut places = Vec::new();
        if function.literals.is_empty()
            && function.regexes.is_empty()
            && function.bigints.is_empty()
        {
            return Ok(places);
        }
        for inst in &function.code {
            match (inst.op, function.buffer(inst.op)) {
                (Op::RegExp(index), _) => {
                    places.push(self.regexes.add(&function.regexes[index as usize].bytecode))
                }
                (Op::BigInt(index), _) => {
                    places.push(self.bigints.add(&function.bigints[index as usize]))
                }
                (_, Some(Buffer { keys: [], values: elements })) => {
                    self.convert(elements, |string| strings.string_id(string))?;
                    places.push(self.literals.array(&self.scratch));
                }
                (_, Some(Buffer { keys, values })) => {
                    self.convert(keys, |string| strings.identifier_id(string))?;
                    places.push(self.literals.object_keys(&self.scratch));
                    self.convert(values, |string| strings.string_id(string))?;
                    places.push(self.literals.object_values(&self.scratch));
                }
                _ => {}
            }
        }
        Ok(places)
    }

    /// What the places of an instruction are places in.
    pub fn sections(op: Op, target: Target) -> &'static [Section] {
        match op {
            Op::RegExp(_) => &[Section::Regexes],
            Op::BigInt(_) => &[Section::BigInts],
            Op::ArrayFromBuffer { .. } => &[Section::LiteralValues],
            Op::ObjectFromBuffer { .. } if !target.has_shapes() => {
                &[Section::ObjectKeys, Section::ObjectValues]
            }
            Op::ObjectFromBuffer { .. } => &[Section::Shapes, Section::LiteralValues],
            _ => &[],
        }
    }

    fn convert(
        &mut self,
        constants: &[Constant],
        id_of: impl Fn(LiteralString) -> Result<StringId, TableError>,
    ) -> Result<(), TableError> {
        self.scratch.clear();
        for &constant in constants {
            self.scratch.push(match constant {
                Constant::Null => Literal::Null,
                Constant::Undefined | Constant::Uninitialized => Literal::Undefined,
                Constant::Bool(value) => Literal::Bool(value),
                Constant::Number(number) => Literal::Number(number.get()),
                Constant::String(string) => Literal::String(id_of(string)?.0),
            });
        }
        Ok(())
    }
}
