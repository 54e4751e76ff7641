//! The subcommands, their messages, and what they do to files.

#[path = "support/command.rs"]
mod command;
mod support;

use command::{Folder, assert_mentions, stderr, version_of};
use minihbc::Target;
use pretty_assertions::assert_eq;

#[test]
fn compile_writes_beside_the_input_what_the_vm_runs() {
    let folder = Folder::with_app();
    folder.minihbc("compile app.js --target 89").assert().success().stdout("").stderr("");
    assert_eq!(folder.names(), ["app.hbc", "app.js"]);
    if let Some(vm) = support::vm::find(Target::Hbc89) {
        assert_eq!(vm.run(&folder.read("app.hbc")).output(), "hi you\n");
    }
}

#[test]
fn a_pipe_and_any_folder_give_the_same_bytes() {
    let folder = Folder::with_app();
    let source = folder.read("app.js");
    // A script from a pipe is called `bundle.js`.
    folder.write("bundle.js", &source);
    let bytecode = folder.succeeds("compile bundle.js -o - --jobs 1");
    assert_eq!(version_of(&bytecode), 99);
    folder.minihbc("compile -").write_stdin(source.clone()).assert().stdout(bytecode.clone());
    folder.minihbc("-emit-binary").write_stdin(source.clone()).assert().stdout(bytecode.clone());
    folder.write("mes données/é t é/bundle.js", &source);
    folder.minihbc("compile").arg(folder.path("mes données/é t é/bundle.js")).assert().success();
    assert_eq!(folder.read("mes données/é t é/bundle.hbc"), bytecode);
}

#[test]
fn a_source_map_takes_the_place_of_debug_info() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js --source-map");
    let map: serde_json::Value = serde_json::from_slice(&folder.read("app.hbc.map")).unwrap();
    assert!(map["x_hermes_function_offsets"].is_object());
    assert!(folder.read("app.hbc").len() < folder.succeeds("compile app.js -o -").len());
    assert_mentions(folder.fails("compile app.js -o - --source-map"), "beside an output file");
}

#[test]
fn the_base_may_be_the_output() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js");
    let first = folder.read("app.hbc");
    folder.succeeds("compile app.js --base app.hbc");
    assert_eq!(folder.read("app.hbc"), first);
    assert_mentions(folder.fails("compile app.js --base gone.hbc"), "cannot read gone.hbc");
}

#[test]
fn verbose_tells_the_target_the_times_and_the_sizes() {
    let folder = Folder::with_app();
    let told = stderr(&folder.minihbc("compile app.js --verbose").assert().success());
    assert_mentions(&told, "target: HBC 99, the default");
    assert_mentions(&told, " ms  total");
    assert_mentions(&told, &format!("wrote app.hbc: {} bytes", folder.read("app.hbc").len()));
}

#[test]
fn an_error_shows_its_place_and_leaves_the_output_alone() {
    let folder = Folder::with_app();
    folder.write("app.js", "first();\r\nlet a = );\r\n");
    folder.write("app.hbc", "old");
    let message = folder.fails("compile app.js --source-map");
    assert_eq!(message, "app.js:2:9: error: expression expected\nlet a = );\n        ^\n");
    assert_eq!(folder.names(), ["app.hbc", "app.js"]);
    assert_eq!(folder.read("app.hbc"), b"old");
}

#[test]
fn many_warnings_are_cut_short() {
    let folder = Folder::with_app();
    folder.write("app.js", "import('a');\n".repeat(500));
    let told = stderr(&folder.minihbc("compile app.js").assert().success());
    assert_mentions(&told, "app.js:20:1: warning: ");
    assert!(told.ends_with("^\napp.js: warning: 480 more not shown\n"), "{told}");
}

#[test]
fn only_its_own_flag_hides_a_warning_that_predicts_a_failure() {
    let folder = Folder::with_app();
    folder.write("app.js", "eval('1');\n".repeat(30) + "import('a');\n");
    for mode in ["compile", "-emit-binary -out app.hbc"] {
        let told =
            |flags| stderr(&folder.minihbc(&format!("{mode} {flags} app.js")).assert().code(0));
        assert_mentions(told(""), "[-Wdirect-eval]");
        for flags in ["", "-w", "-w -Werror", "-Wno-direct-eval -Wno-undefined-variable"] {
            assert!(told(flags).starts_with("app.js:31:1: warning: "), "{flags}");
            assert_eq!(told(flags).contains("eval"), flags.is_empty());
        }
        assert_eq!(told("-w -Wno-dynamic-import"), "");
    }
}

#[test]
fn a_warning_that_is_made_an_error_leaves_the_output_alone() {
    let folder = Folder::with_app();
    folder.write("app.js", "eval('1');");
    folder.write("app.hbc", "old");
    for arguments in ["compile -Werror=direct-eval", "-emit-binary -out app.hbc -Werror"] {
        assert_mentions(folder.fails(&format!("{arguments} app.js")), "app.js:1:1: error: direct");
    }
    assert_eq!(folder.read("app.hbc"), b"old");
    folder.succeeds("compile -Werror -Wno-error=direct-eval app.js");
}

#[test]
fn the_input_is_not_overwritten_by_a_slip() {
    let folder = Folder::with_app();
    let source = folder.read("app.js");
    folder.write("named.hbc", &source);
    folder.write("out.map", &source);
    for arguments in [
        "compile app.js -o ./app.js",
        "compile named.hbc",
        "compile out.map -o out --source-map",
        "-dump-bytecode -out app.js app.js",
        "-emit-binary -source-map out.map -out out.map app.js",
        "-emit-binary -output-source-map -out out out.map",
    ] {
        assert_mentions(folder.fails(arguments), "would overwrite the input");
    }
    assert!(folder.names().iter().all(|name| folder.read(name) == source));
}

#[test]
fn neither_file_is_replaced_unless_both_can_be() {
    let folder = Folder::with_app();
    folder.write("out.map", "old");
    folder.write("out/keep", "");
    assert_mentions(folder.fails("compile app.js -o out --source-map"), "cannot write out");
    assert_mentions(folder.fails("compile app.js -o gone/out"), "cannot write gone/out");
    assert_eq!(folder.names(), ["app.js", "out", "out.map"]);
    assert_eq!(folder.read("out.map"), b"old");
}

#[test]
fn verify_passes_a_sound_file_and_names_the_fault_of_another() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js");
    folder.minihbc("verify app.hbc").assert().success().stdout("app.hbc: ok\n").stderr("");
    let mut damaged = folder.read("app.hbc");
    *damaged.last_mut().unwrap() ^= 1;
    folder.write("app.hbc", damaged);
    assert_mentions(folder.fails("verify app.hbc"), "hash does not match");
    assert_mentions(folder.fails("verify app.js"), "not a Hermes bytecode file");
}

#[test]
fn the_other_subcommands_print() {
    let folder = Folder::with_app();
    folder.succeeds("compile app.js");
    assert_mentions(folder.succeeds("disasm app.hbc"), "greet");
    assert_mentions(folder.fails("disasm app.js"), "cannot disassemble app.js");
    assert_mentions(folder.succeeds("pack peasoup lit splitpea"), "splitpeasoup");
    assert_mentions(folder.succeeds("completions bash"), "--source-map");
    assert_mentions(folder.succeeds("--help"), "Examples:");
}

#[cfg(target_os = "linux")]
mod on_linux {
    use std::{
        fs::{self, Permissions},
        os::unix::fs::{PermissionsExt, symlink},
    };

    use pretty_assertions::assert_eq;

    use super::{Folder, assert_mentions, stderr, version_of};

    #[test]
    fn a_full_disk_or_a_kill_leaves_the_old_output_and_nothing_else() {
        let folder = Folder::with_app();
        folder.write("app.js", (0..2000).map(|n| format!("print({n});")).collect::<String>());
        folder.write("app.hbc", "old");
        // Past this size a write kills the process, or fails if the signal is ignored.
        folder.shell("ulimit -c 0; ulimit -f 1; exec \"$0\" compile app.js").interrupted();
        let failed = folder.shell("trap '' XFSZ; ulimit -f 1; exec \"$0\" compile app.js").code(1);
        assert_mentions(stderr(&failed), "cannot write app.hbc");
        assert_eq!(folder.names(), ["app.hbc", "app.js"]);
        assert_eq!(folder.read("app.hbc"), b"old");
    }

    #[test]
    fn a_closed_pipe_fails_a_compile_but_not_a_listing() {
        let folder = Folder::with_app();
        folder.succeeds("compile app.js");
        for (arguments, code) in
            [(&["compile", "app.js", "-o-"][..], 1), (&["disasm", "app.hbc"], 0)]
        {
            let (_, pipe) = std::io::pipe().unwrap();
            let mut command = std::process::Command::new(super::command::PROGRAM);
            let run = command.current_dir(folder.path("")).args(arguments).stdout(pipe).output();
            assert_eq!(run.unwrap().status.code(), Some(code));
        }
    }

    #[test]
    fn links_and_pipes_are_written_through() {
        let folder = Folder::with_app();
        symlink("real.hbc", folder.path("link.hbc")).unwrap();
        folder.succeeds("compile app.js -o link.hbc");
        assert!(folder.path("link.hbc").is_symlink());
        assert_eq!(version_of(&folder.read("real.hbc")), 99);
        let script = "mkfifo pipe; \"$0\" compile app.js -o pipe & cat pipe; wait; test -p pipe";
        folder.shell(script).success().stdout(folder.read("real.hbc"));
    }

    #[test]
    fn the_input_is_recognised_behind_a_link_or_a_redirection() {
        let folder = Folder::with_app();
        symlink("app.js", folder.path("app.hbc")).unwrap();
        assert_mentions(folder.fails("compile app.js"), "would overwrite the input");
        folder.shell("\"$0\" compile - -o app.js < app.js").code(1);
    }

    #[test]
    fn permissions_are_those_of_an_ordinary_write() {
        let folder = Folder::with_app();
        let mode = || fs::metadata(folder.path("app.hbc")).unwrap().permissions().mode() & 0o777;
        folder.shell("umask 022; \"$0\" compile app.js").success();
        assert_eq!(mode(), 0o644);
        fs::set_permissions(folder.path("app.hbc"), Permissions::from_mode(0o640)).unwrap();
        folder.succeeds("compile app.js");
        assert_eq!(mode(), 0o640);
    }
}
