//! The file's shared tables of literals, regexes and BigInts. They are filled in function order
//! before encoding starts, since an instruction's width depends on where its entry landed.
//! All threads spell the entries, and one then finds their places.

use rayon::prelude::*;

use crate::{
    Error, Target,
    hbc::{BlobTable, Literal, LiteralBuffers, Section, encode_literals},
    ir::{Buffer, Constant, Function, Inst, Op},
    strings::{LiteralString, StringId, StringLiteralTable, TableError},
};

/// A large literal is one function, so the threads share that too.
const INSTRUCTIONS_PER_SHARE: usize = 4096;

pub struct Pools {
    pub literals: LiteralBuffers,
    pub regexes: BlobTable,
    pub bigints: BlobTable,
}

impl Pools {
    /// Also returns the places of each function's entries, in the order that its code needs them.
    pub fn of(
        functions: &[Function],
        strings: &StringLiteralTable,
        target: Target,
    ) -> Result<(Self, Vec<Vec<u32>>), Error> {
        let spelled: Vec<_> = functions.par_iter().map(|it| spell(it, strings, target)).collect();
        let (regexes, bigints) = Default::default();
        let mut pools = Self { literals: LiteralBuffers::new(target), regexes, bigints };
        let mut places = vec![Vec::new(); functions.len()];
        for (shares, places) in spelled.into_iter().zip(&mut places) {
            for entries in shares {
                pools.add(&entries?, places);
            }
        }
        Ok((pools, places))
    }

    fn add(&mut self, entries: &Entries, places: &mut Vec<u32>) {
        let mut start = 0;
        for &(kind, end) in &entries.ends {
            let bytes = &entries.bytes[start..end];
            start = end;
            places.push(match kind {
                Kind::Regex => self.regexes.add(bytes),
                Kind::BigInt => self.bigints.add(bytes),
                Kind::Elements => self.literals.array(bytes),
                Kind::Keys { count } => self.literals.object_keys(bytes, count),
                Kind::Values => self.literals.object_values(bytes),
            });
        }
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
}

/// What a stretch of code needs in the tables, end to end.
struct Entries {
    target: Target,
    bytes: Vec<u8>,
    ends: Vec<(Kind, usize)>,
    scratch: Vec<Literal>,
}

#[derive(Clone, Copy)]
enum Kind {
    Regex,
    BigInt,
    Elements,
    Keys { count: u16 },
    Values,
}

fn spell(
    function: &Function,
    strings: &StringLiteralTable,
    target: Target,
) -> Vec<Result<Entries, Error>> {
    if function.literals.is_empty() && function.regexes.is_empty() && function.bigints.is_empty() {
        return Vec::new();
    }
    let shares = function.code.par_chunks(INSTRUCTIONS_PER_SHARE);
    shares.map(|code| Entries::of(code, function, strings, target)).collect()
}

impl Entries {
    fn of(
        code: &[Inst],
        function: &Function,
        strings: &StringLiteralTable,
        target: Target,
    ) -> Result<Self, Error> {
        let mut entries = Self { target, bytes: Vec::new(), ends: Vec::new(), scratch: Vec::new() };
        let string_id = |string| strings.string_id(string);
        for inst in code {
            match (inst.op, function.buffer(inst.op)) {
                (Op::RegExp(index), _) => {
                    entries.add_bytes(Kind::Regex, &function.regexes[index as usize].bytecode)
                }
                (Op::BigInt(index), _) => {
                    entries.add_bytes(Kind::BigInt, &function.bigints[index as usize])
                }
                (_, Some(Buffer { keys: [], values: elements })) => {
                    entries.add_list(Kind::Elements, elements, string_id)?
                }
                (_, Some(Buffer { keys, values })) => {
                    let kind = Kind::Keys { count: keys.len() as u16 };
                    entries.add_list(kind, keys, |string| strings.identifier_id(string))?;
                    entries.add_list(Kind::Values, values, string_id)?;
                }
                _ => {}
            }
        }
        Ok(entries)
    }

    fn add_bytes(&mut self, kind: Kind, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        self.ends.push((kind, self.bytes.len()));
    }

    fn add_list(
        &mut self,
        kind: Kind,
        constants: &[Constant],
        id_of: impl Fn(LiteralString) -> Result<StringId, TableError>,
    ) -> Result<(), Error> {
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
        encode_literals(&self.scratch, self.target, &mut self.bytes)?;
        self.ends.push((kind, self.bytes.len()));
        Ok(())
    }
}
