//! The last stages: functions and their frozen string table → a module → the bytes of a file.

use rayon::prelude::*;

use crate::{
    Error, Locations, Options,
    backend::{
        codegen::{self, Pools, Tables},
        delta::Base,
        string_section,
    },
    hbc::{self, DebugInfo, Module, Rewritten, StringSection},
    ir::Function,
    locations::{Locator, source_map},
    strings::StringLiteralTable,
};

/// The thread that packs the strings joins in late, and must find shares that are not begun.
const FUNCTIONS_PER_SHARE: usize = 128;

pub struct Encoded {
    /// It has no source hash or debug info yet.
    pub module: Module,
    /// What a base leaves unused in its tables.
    pub dead_bytes: usize,
}

pub fn module(
    functions: Vec<Function>,
    table: &StringLiteralTable,
    base: Option<&Base>,
    options: &Options,
) -> Result<Encoded, Error> {
    let ((strings, dead_strings), encoded) = rayon::join(
        || (string_section(table), base.map_or(0, |base| base.dead_string_bytes(table))),
        || encode(functions, table, base, options),
    );
    let Encoded { module, dead_bytes } = encoded?;
    let module = Module { strings, ..module };
    Ok(Encoded { module, dead_bytes: dead_bytes + dead_strings })
}

/// A module that lacks its string section too.
fn encode(
    functions: Vec<Function>,
    strings: &StringLiteralTable,
    base: Option<&Base>,
    options: &Options,
) -> Result<Encoded, Error> {
    let target = options.target;
    let sources =
        (0..).zip(&functions).filter_map(|(id, function)| Some((id, function.signature.source?)));
    let function_sources = sources
        .map(|(id, source)| Ok((id, strings.string_id(source)?.0)))
        .collect::<Result<_, Error>>()?;
    let mut pools = Pools::new(target);
    let mut places = functions
        .iter()
        .map(|function| pools.add(function, strings))
        .collect::<Result<Vec<_>, _>>()?;
    let dead_bytes = base.map_or(0, |base| base.relocate(&mut pools, &mut places, &functions));
    let tables =
        Tables { target, strings, records_locations: options.locations != Locations::Omitted };
    // Collected straight into a `Result`, they would be gathered in pieces and then copied.
    let encoded: Vec<_> = functions
        .into_par_iter()
        .zip(places)
        .with_max_len(FUNCTIONS_PER_SHARE)
        .map(|(function, places)| codegen::encode(&function, &places, tables))
        .collect();
    let Pools { literals, regexes, bigints, .. } = pools;
    let module = Module {
        target,
        source_hash: Default::default(),
        functions: encoded.into_iter().collect::<Result<_, _>>()?,
        strings: StringSection::default(),
        literals,
        regexes,
        bigints,
        function_sources,
        debug_info: None,
        static_builtins: false,
        string_switch_count: 0,
    };
    Ok(Encoded { module, dead_bytes })
}

pub struct Written {
    pub bytecode: Vec<u8>,
    pub source_map: Option<String>,
    /// Between the functions, where the base had others.
    pub gap_bytes: usize,
}

pub fn write(
    mut module: Module,
    locator: Option<&Locator>,
    base: Option<&Base>,
    options: &Options,
) -> Result<Written, Error> {
    let wants_map = options.locations == Locations::SourceMap;
    module.debug_info = locator.filter(|_| !wants_map).map(|it| {
        DebugInfo::new(module.target, &module.functions, &it.files, |at| it.position(at))
    });
    if let (Some(debug_info), Some(base)) = (&mut module.debug_info, base) {
        debug_info.keep_offsets(&base.file);
    }
    let (file, map) = rayon::join(
        || match base {
            Some(base) => hbc::write_over(&module, &base.file),
            None => hbc::write(&module).map(|bytecode| Rewritten { bytecode, gap_bytes: 0 }),
        },
        || locator.filter(|_| wants_map).map(|it| source_map(&module.functions, it)),
    );
    let Rewritten { bytecode, gap_bytes } = file?;
    Ok(Written { bytecode, source_map: map, gap_bytes })
}
