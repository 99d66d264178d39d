//! Lines and paragraphs of a text report.

use textwrap::{Options, WordSeparator, WordSplitter};

use super::headline;
use crate::report::{place, section, wording};
use crate::spec::{Requirement, Spec};

pub const WIDTH: usize = 100;

pub struct Page<'s> {
    pub spec: &'s Spec,
    pub text: String,
}

impl<'s> Page<'s> {
    pub fn blank(spec: &'s Spec) -> Self {
        Page { spec, text: String::new() }
    }

    pub fn with_verdict(spec: &'s Spec, is_realizable: bool) -> Self {
        Page { spec, text: format!("{}\n", headline(is_realizable)) }
    }

    pub fn line(&mut self, line: &str) {
        self.text.push_str(line.trim_end());
        self.text.push('\n');
    }

    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// `text` after `label`, wrapped at spaces to line up under its own start.
    pub fn hanging(&mut self, label: &str, text: &str) {
        let indent = " ".repeat(label.chars().count());
        let options = (Options::new(WIDTH).initial_indent(label).subsequent_indent(&indent))
            .break_words(false)
            .word_separator(WordSeparator::AsciiSpace)
            .word_splitter(WordSplitter::NoHyphenation)
            .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit);
        let mut lines = text.split('\n');
        textwrap::wrap(lines.next().unwrap_or(""), options).iter().for_each(|line| self.line(line));
        // The items of a list keep their own margins.
        for line in lines {
            let item = line.trim_start_matches([' ', '-']);
            self.hanging(&format!("{indent}{}", &line[..line.len() - item.len()]), item);
        }
    }

    pub fn paragraph(&mut self, text: &str) {
        self.gap();
        self.hanging("", text);
    }

    /// One requirement after `label`, with its place, and its section where that changes its meaning.
    pub fn requirement(&mut self, label: &str, requirement: &Requirement) {
        let section = match section(self.spec, requirement) {
            "" => String::new(),
            section => format!("{section}  "),
        };
        let instance = if requirement.instance.is_empty() {
            String::new()
        } else {
            format!("  [{}]", requirement.instance)
        };
        let label = format!("{label}{}  {section}", place(self.spec, requirement));
        self.hanging(&label, &(wording(self.spec, requirement) + &instance));
    }

    /// The requirements that one piece of the source stands for, once.
    pub fn entry(&mut self, label: &str, parts: &[Requirement]) {
        let mut instances = Vec::from_iter(parts.iter().map(|part| part.instance.as_str()));
        instances.dedup();
        let (instance, is_verbatim) =
            (instances.join("; "), parts.len() > 1 || parts[0].is_verbatim);
        self.requirement(label, &Requirement { instance, is_verbatim, ..parts[0].clone() })
    }

    pub fn requirements(&mut self, requirements: &[Requirement]) {
        self.gap();
        requirements
            .chunk_by(|a, b| a.is_same_line(b) && a.is_verbatim)
            .for_each(|parts| self.entry("  ", parts));
    }
}
