//! What the writer stores, the reader finds.

use pretty_assertions::assert_eq;

use super::sample::sample;
use super::*;
use crate::target::Family;

fn returning(target: Target, register: u32) -> Function {
    function(assemble(target, |code| code.emit(Opcode::Ret, &[register])).unwrap())
}

#[test]
fn sections_cover_the_file() {
    for &target in Target::ALL {
        let bytes = write(&sample(target)).unwrap();
        let file = BytecodeFile::parse(&bytes).unwrap();
        let mut end = 0;
        for (section, range) in file.sections() {
            assert!((end..end + 4).contains(&range.start), "{section:?}");
            end = range.end;
        }
        assert_eq!((end, file.target, file.source_hash()), (bytes.len(), target, &[7; 20][..]));
    }
}

#[test]
fn overflows_only_the_strings_that_must() {
    let mut module = sample(Target::Hbc96);
    module.strings.storage.resize((1 << 23) + 600, 0);
    for (offset, length) in [(0, 254), (0, 255), (0, 256), ((1 << 23) - 1, 1), (1 << 23, 1)] {
        for is_utf16 in [false, true] {
            let entry = StringEntry { offset, length, is_utf16, is_identifier: false };
            module.strings.entries.push(entry);
        }
    }
    let bytes = write(&module).unwrap();
    let file = BytecodeFile::parse(&bytes).unwrap();
    let entries = (0..file.count(Section::SmallStrings)).map(|id| file.string(id).unwrap().entry);
    assert_eq!(entries.collect::<Vec<_>>(), module.strings.entries);
    assert_eq!(file.identifier_hashes().collect::<Vec<_>>(), module.strings.identifier_hashes);
    assert_eq!(file.count(Section::OverflowStrings), 6);
}

#[test]
fn overflows_only_the_headers_that_must() {
    type Setter = fn(&mut Function, u32);
    let largest_small_values: [(Setter, Field, [u32; 4]); 5] = [
        (|f, n| f.param_count = n, Field::ParamCount, [127, 127, 31, 31]),
        (|f, n| f.frame_size = n, Field::FrameSize, [127, 127, 255, 255]),
        (|f, n| f.name = n, Field::Name, [0, 0, 255, 255]),
        (|f, n| f.write_cache_size = n, Field::WriteCache, [0, 0, 63, 127]),
        (|f, n| f.code.bytes = vec![0; n as usize], Field::Size, [32_767, 32_767, 16_383, 16_383]),
    ];
    for (set, field, limits) in largest_small_values {
        for (&target, limit) in Target::ALL.iter().zip(limits).filter(|&(_, limit)| limit > 0) {
            let mut module = empty_module(target);
            module.strings.entries.resize(257, module.strings.entries[0]);
            module.functions = vec![returning(target, 0); 2];
            set(&mut module.functions[0], limit);
            set(&mut module.functions[1], limit + 1);
            let bytes = write(&module).unwrap();
            let file = BytecodeFile::parse(&bytes).unwrap();
            let read = [0, 1].map(|id| file.function(id).unwrap());
            let read = read.map(|function| (function.header[field], function.is_overflowed));
            assert_eq!(read, [(limit, false), (limit + 1, true)], "{field:?} in HBC {target}");
        }
    }
}

#[test]
fn finds_handlers_behind_either_header() {
    for (&target, frame_size) in Target::ALL.iter().flat_map(|target| [(target, 24), (target, 999)])
    {
        let mut module = sample(target);
        module.functions[0].frame_size = frame_size;
        let bytes = write(&module).unwrap();
        let global = BytecodeFile::parse(&bytes).unwrap().function(0).unwrap();
        assert_eq!(global.handlers().collect::<Vec<_>>(), module.functions[0].code.handlers);
    }
}

#[test]
fn makes_caches_large_enough() {
    for &target in Target::ALL {
        for size in [0, 1, 2, 254, 255, 256] {
            let function = Function { read_cache_size: size, ..returning(target, 0) };
            let bytes =
                write(&Module { functions: vec![function], ..empty_module(target) }).unwrap();
            let header = BytecodeFile::parse(&bytes).unwrap().function(0).unwrap().header;
            assert!((size..=size + 1).contains(&header.cache_size(Field::ReadCache, target)));
        }
    }
}

#[test]
fn shares_equal_bodies() {
    let functions = [0, 1, 0].map(|register| returning(Target::Hbc99, register)).into();
    let bytes = write(&Module { functions, ..empty_module(Target::Hbc99) }).unwrap();
    assert_eq!(BytecodeFile::parse(&bytes).unwrap().count(Section::FunctionBodies), 4);
}

#[test]
fn reads_literals_back_and_shares_them() {
    use Literal::*;
    let numbers = [0.0, -0.0, 2_147_483_647.0, 2_147_483_648.0, -2_147_483_648.0, f64::NAN];
    let mut list = [Null, Bool(false)].to_vec();
    list.extend(numbers.map(Number).into_iter().chain([255, 256, 65_535, 65_536].map(String)));
    for (index, count) in [15, 16, 4095, 4096].into_iter().enumerate() {
        list.extend(vec![[Bool(true), Number(7.0)][index % 2]; count]);
    }
    for &target in Target::ALL {
        let mut module = sample(target);
        let is_static = target.family() == Family::Static;
        let list = [&list[..], if is_static { &[Undefined][..] } else { &[] }].concat();
        let mut add = || {
            let literals = &mut module.literals;
            (literals.array(&list), literals.object_values(&list), literals.object_keys(&list))
        };
        let (array, values, keys) = add();
        assert_eq!(add(), (array, values, keys));

        let bytes = write(&module).unwrap();
        let file = BytecodeFile::parse(&bytes).unwrap();
        let [keys, count] =
            if is_static { file.shape(keys).unwrap() } else { [keys, list.len() as u32] };
        let lists = [
            file.literals(List { buffer: Section::LiteralValues, offset: array, count }),
            file.literals(List {
                buffer: Section::object_values(target.family()),
                offset: values,
                count,
            }),
            file.literals(List { buffer: Section::ObjectKeys, offset: keys, count }),
        ];
        for read in lists {
            // As text, so that -0 differs from 0 and NaN equals itself.
            let read: Vec<_> = read.map(Result::unwrap).collect();
            assert!(format!("{read:?}") == format!("{list:?}"), "HBC {target}");
        }
    }
}

#[test]
fn shares_equal_blobs() {
    let mut module = sample(Target::Hbc89);
    let blobs: [&[u8]; 5] = [b"ab", b"", b"abc", b"ab", b""];
    assert_eq!(blobs.map(|blob| module.regexes.add(blob)), [0, 1, 2, 0, 1]);
    let bytes = write(&module).unwrap();
    let file = BytecodeFile::parse(&bytes).unwrap();
    assert_eq!([0, 1, 2].map(|id| file.regex(id).unwrap()), blobs[..3]);
}

#[test]
fn refuses_a_module_that_contradicts_itself() {
    let mistakes: [fn(&mut Module); 8] = [
        |module| module.functions.clear(),
        |module| module.functions[0].name = 99,
        |module| module.functions[0].write_cache_size = 257,
        |module| module.strings.storage.clear(),
        |module| module.strings.identifier_hashes.clear(),
        |module| module.function_sources.push((2, 0)),
        |module| module.literals = LiteralBuffers::new(Target::Hbc99),
        |module| {
            module.literals.array(&[Literal::Undefined]);
        },
    ];
    for (index, mistake) in mistakes.into_iter().enumerate() {
        let mut module = sample(Target::Hbc96);
        mistake(&mut module);
        assert!(write(&module).is_err(), "mistake {index}");
    }
}

#[test]
fn stores_options_and_hints_where_the_target_has_them() {
    for &target in Target::ALL {
        let functions = [2, 900].map(|loop_depth| Function { loop_depth, ..returning(target, 0) });
        let module = Module {
            functions: functions.to_vec(),
            static_builtins: true,
            string_switch_count: 3,
            ..empty_module(target)
        };
        let bytes = write(&module).unwrap();
        let file = BytecodeFile::parse(&bytes).unwrap();
        let functions = [0, 1].map(|id| file.function(id).unwrap());
        let depths = functions.map(|function| function.header[Field::LoopDepth]);
        let expected = if target.family() == Family::Static { ([2, 3], 3) } else { ([0, 0], 0) };
        assert_eq!((depths, file.string_switch_count), expected);
        assert!(file.static_builtins && !functions[1].is_overflowed);
    }
}
