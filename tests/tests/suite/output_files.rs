//! What `-o` does to files, links and pipes.

#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

const JSON: &str = "{\"ledger\": {\"width\": 2,\"body\": {},\"clerk\": \"Kim\"}}\n";

/// A directory that holds the input, `data`.
fn directory() -> TempDir {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("data"), "2\nend=Kim\n").unwrap();
    directory
}

/// A shell script in which `parse` runs the converter in place of the shell.
fn script(directory: &Path, script: &str) -> Command {
    let mut shell = Command::new("sh");
    let define = r#"parse() { exec "$0" parse -Ijson --compact "$@"; }"#;
    shell.args(["-c", &format!("{define}; {script}")]);
    shell.arg(env!("CARGO_BIN_EXE_convert"));
    shell.current_dir(directory);
    shell
}

fn succeeds(directory: &Path, text: &str) -> bool {
    let output = script(directory, text).output().unwrap();
    output.status.success()
}

fn names(directory: &Path) -> Vec<String> {
    let entries = directory.read_dir().unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_link_to_an_open_file_writes_where_the_shell_is_writing() {
    for (target, text) in [
        (
            "/dev/stdout",
            "(parse data -o link) >> log; echo end >> log",
        ),
        (
            "/dev/stdout",
            "{ echo old; (parse data -o link); echo end; } > log",
        ),
        (
            "/dev/stderr",
            "(parse data -o link) 2>> log; echo end >> log",
        ),
        ("/dev/fd/5", "(parse data -o link) 5>> log; echo end >> log"),
    ] {
        let directory = directory();
        let log = directory.path().join("log");
        fs::write(&log, "old\n").unwrap();
        symlink(target, directory.path().join("link")).unwrap();
        assert!(succeeds(directory.path(), text));
        assert_eq!(
            fs::read_to_string(log).unwrap(),
            format!("old\n{JSON}end\n"),
            "{text}"
        );
    }
}

#[test]
fn links_stay_and_may_dangle() {
    let directory = directory();
    let path = |name| directory.path().join(name);
    fs::create_dir(path("below")).unwrap();
    symlink("below/second", path("first")).unwrap();
    symlink("target", path("below/second")).unwrap();
    for _dangling_then_not in 0..2 {
        assert!(succeeds(directory.path(), "parse data -o first"));
        assert!(path("first").is_symlink() && path("below/second").is_symlink());
        assert_eq!(fs::read_to_string(path("below/target")).unwrap(), JSON);
        fs::write(path("below/target"), "old").unwrap();
    }
    assert_eq!(names(&path("below")), ["second", "target"]);
}

#[test]
fn a_path_that_cannot_be_a_file_is_refused() {
    let directory = directory();
    symlink("loop", directory.path().join("loop")).unwrap();
    for output in ["loop", ".", "new/", "none/out", "data/out"] {
        let text = format!("parse data -o {output}");
        let errors = script(directory.path(), &text).output().unwrap().stderr;
        assert!(errors.starts_with(b"error: cannot write"), "{output}");
    }
    assert_eq!(names(directory.path()), ["data", "loop"]);
}

#[test]
fn a_pipe_is_written_through() {
    let directory = directory();
    let text = "mkfifo pipe; cat pipe > copy & (parse data -o pipe) && wait";
    assert!(succeeds(directory.path(), text));
    let path = |name| directory.path().join(name);
    assert!(path("pipe").metadata().unwrap().file_type().is_fifo());
    assert_eq!(fs::read_to_string(path("copy")).unwrap(), JSON);
}

#[test]
fn mode_and_owner_are_kept() {
    let directory = directory();
    let out = directory.path().join("out");
    File::create(&out).unwrap();
    // Only the superuser can give a file away.
    let _ = chown(&out, Some(1234), Some(5678));
    fs::set_permissions(&out, Permissions::from_mode(0o750)).unwrap();
    let identity = || out.metadata().map(|it| (it.mode(), it.uid(), it.gid()));
    let before = identity().unwrap();
    assert!(succeeds(directory.path(), "parse data -o out"));
    assert_eq!(identity().unwrap(), before);
    assert_eq!(fs::read_to_string(&out).unwrap(), JSON);
}

#[test]
fn a_file_in_a_directory_that_cannot_change_is_still_written() {
    let directory = directory();
    let out = directory.path().join("out");
    fs::write(&out, JSON.repeat(2)).unwrap();
    let text = "chmod a-w .; (parse data -o out); chmod u+w .";
    assert!(succeeds(directory.path(), text));
    assert_eq!(fs::read_to_string(&out).unwrap(), JSON);
}

/// Starts a conversion that waits for its input, and sends it a signal once it has begun its file.
fn signalled(directory: &Path, text: &str, signal: &str) -> Child {
    fs::write(directory.join("out"), "old").unwrap();
    let mut command = script(directory, text);
    let child = command.stdin(Stdio::piped()).spawn().unwrap();
    let start = Instant::now();
    while names(directory).len() < 3 {
        assert!(start.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(5));
    }
    assert!(succeeds(
        directory,
        &format!("kill -{signal} {}", child.id())
    ));
    child
}

/// Whether the tests run with Ctrl-C ignored, as a job in a script's background does.
fn ctrl_c_is_ignored() -> bool {
    succeeds(Path::new("."), "kill -INT $$")
}

#[test]
fn a_signal_leaves_no_partial_file() {
    for (signal, number) in [("INT", 2), ("TERM", 15)] {
        if signal == "INT" && ctrl_c_is_ignored() {
            continue;
        }
        let directory = directory();
        let mut child = signalled(directory.path(), "parse -o out", signal);
        let _still_open = child.stdin.take();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(names(directory.path()), ["data", "out"]);
        assert_eq!(fs::read(directory.path().join("out")).unwrap(), b"old");
    }
}

#[test]
fn a_signal_that_is_ignored_stays_so() {
    let directory = directory();
    let mut child = signalled(directory.path(), "trap '' HUP; parse -o out", "HUP");
    let input = child.stdin.take();
    input.unwrap().write_all(b"2\nend=Kim\n").unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(
        fs::read_to_string(directory.path().join("out")).unwrap(),
        JSON
    );
}
