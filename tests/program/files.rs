//! `-o` loses nothing of the user's.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{MetadataExt, chown};
use std::process::Stdio;

use tempfile::TempDir;

use crate::support::*;

const REPAIR: &str = "--repair 1 --format source";

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn text(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_save_during_the_search_is_kept() {
    for (output, save) in [
        ("a.ltl", "echo mine > a.ltl"),
        ("link", "echo mine > new; mv new a.ltl"),
        ("./twin", "echo mine > a.ltl"),
        ("fresh", "echo mine > fresh"),
    ] {
        let folder = folder_with(&[("a.ltl", "G F i")]);
        shell("ln -s a.ltl link; ln a.ltl twin", folder.path()).expect(0);
        let mut child = command(PROGRAM, &["-", "--format=source", "-o", output])
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        // More than a pipe holds, so this returns only when the program has begun to read.
        let mut input = child.stdin.take().unwrap();
        input.write_all(format!("G F i{}", " ".repeat(1 << 18)).as_bytes()).unwrap();
        shell(save, folder.path()).expect(0);
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(2));
        assert_eq!(text(&folder, output), "mine\n");
    }
}

#[test]
fn neither_an_import_nor_an_input_is_replaced_by_any_name() {
    let files = [
        ("a.spectra", "import \"b.spectra\" spec A env boolean i; gar GF i;"),
        ("broken.spectra", "import \"missing\" import \"b.spectra\" spec A gar ("),
        ("b.spectra", "import \"c.spectra\" spec B"),
        ("c.spectra", "spec C"),
    ];
    let folder = folder_with(&files);
    shell("ln c.spectra twin; ln -s c.spectra link; ln a.spectra own", folder.path()).expect(0);
    for script in [
        "presume a.spectra -o b.spectra",
        "presume a.spectra --format source -o twin",
        "presume check a.spectra --format sarif -o link",
        "presume check broken.spectra --jobs 1 -o c.spectra",
        "cat a.spectra | presume - --format source -o c.spectra",
        "presume a.spectra -o own",
        "presume - -o a.spectra < a.spectra",
    ] {
        assert!(shell(script, folder.path()).expect(2).err.contains("would overwrite"), "{script}");
        files.iter().for_each(|(name, held)| assert_eq!(text(&folder, name), *held));
    }
    shell(&format!("presume - {REPAIR} -o a.spectra < a.spectra"), folder.path()).expect(0);
    shell("presume check own && presume check /dev/stdin < c.spectra", folder.path()).expect(0);
}

#[test]
fn a_replaced_file_keeps_its_owner_mode_and_links() {
    for (links, count) in [("true", 1), ("ln a.ltl twin", 2)] {
        let folder = folder_with(&[("a.ltl", "G F i")]);
        let path = folder.path().join("a.ltl");
        // Only the superuser can give a file away.
        let _ = chown(&path, Some(1234), Some(1235));
        let has_note =
            rustix::fs::setxattr(&path, "user.note", b"x", rustix::fs::XattrFlags::empty());
        shell(&format!("chmod 660 a.ltl; {links}"), folder.path()).expect(0);
        let traits = || {
            let file = path.metadata().unwrap();
            (file.uid(), file.gid(), file.mode(), file.nlink())
        };
        let before = traits();
        shell(&format!("presume a.ltl {REPAIR} -o a.ltl && presume check a.ltl"), folder.path())
            .expect(0);
        assert_eq!((traits(), folder.path().read_dir().unwrap().count()), (before, count));
        assert_eq!(rustix::fs::getxattr(&path, "user.note", &mut [0; 8]).is_ok(), has_note.is_ok());
    }
}

#[test]
fn a_linked_file_is_written_whole_or_not_at_all() {
    let old = "a long line that was here before\n";
    let folder = folder_with(&[("page", old)]);
    let script = "ln page twin; ulimit -f 1; presume explain -f 'G F i' --format html -o page";
    shell(script, folder.path()).expect(2);
    assert_eq!((text(&folder, "twin"), folder.path().read_dir().unwrap().count()), (old.into(), 2));
    shell("presume check -f 'G o' -o page", folder.path()).expect(0);
    assert_eq!(text(&folder, "twin"), "REALIZABLE\n");
    shell("ln -s later link; presume check -f 'G o' -o link; test -L link", folder.path())
        .expect(0);
    assert_eq!(text(&folder, "later"), "REALIZABLE\n");
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let folder = folder_with(&[]);
    shell("ln -s /dev/stdout link", folder.path()).expect(0);
    for (path, number) in
        [("/dev/stdout", 1), ("link", 1), ("/dev/stderr", 2), ("/dev/fd/7", 7), ("log", 2)]
    {
        let script = format!(
            "{{ echo a >&{number}; presume check -f 'G o' -o {path}; echo z >&{number}; }} {number}> log"
        );
        shell(&script, folder.path()).expect(0);
        assert_eq!(text(&folder, "log"), "a\nREALIZABLE\nz\n", "{path}");
    }
    shell("presume check -f 'G o' -o /dev/fd/9 9>&-", folder.path()).expect(2);
}
