//! Every `console` block of the docs is run, and must give what it shows.

use crate::support::*;

#[test]
fn the_commands_in_the_docs_give_what_they_show() {
    for page in [
        "README.md",
        "docs/tutorial.md",
        "docs/tutorial-spectra.md",
        "docs/commands.md",
        "docs/controllers.md",
        "docs/method.md",
    ] {
        let folder = tempfile::tempdir().unwrap();
        finish(&mut command("cp", &["-r", "specs", folder.path().to_str().unwrap()]), b"")
            .expect(0);
        let text = std::fs::read_to_string(root().join(page)).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        let examples: Vec<(&str, &str)> = blocks
            .flat_map(|block| block.split("\n$ ").skip(1))
            .map(|example| example.split_once('\n').unwrap_or((example, "")))
            .collect();
        assert!(!examples.is_empty(), "{page}");
        for (line, shown) in examples {
            assert_eq!(
                shell(&format!("exec 2>&1; {line}"), folder.path()).out.trim_end(),
                shown.trim_end(),
                "{page}: {line}"
            );
        }
    }
}
