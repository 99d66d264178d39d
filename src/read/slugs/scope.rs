//! The variables of a slugs file.

use std::sync::Arc;

use nom::Parser;
use nom::bytes::complete::take_till1;
use nom::character::complete::{char, one_of, space0};
use rustc_hash::FxHashMap;

use super::Line;
use crate::read::cursor::{Lexed, Read};
use crate::read::gr1::{self, Design};
use crate::spec::{Diagnostic, Domain, Formula, Language, Role, Source, Span, VariableId, limits};

#[derive(Clone)]
pub enum Meaning {
    /// A Boolean variable or one bit of an integer, now and in the next state.
    Bit([Formula; 2]),
    Integer(VariableId),
}

pub struct Scope {
    pub design: Design,
    names: FxHashMap<String, (Meaning, Span)>,
}

/// The name of an integer, and the colon after it.
pub fn integer_name(text: &str) -> Lexed<'_> {
    let name = take_till1(|c: char| c == ':' || c.is_whitespace());
    let (rest, (name, ..)) = (name, space0, char(':')).parse(text)?;
    let line = rest.split(['\n', '\r']).next().unwrap_or("");
    // Any other text after a colon is a part of a slugsin name.
    let is_range = line.contains("..") || one_of::<_, _, ()>(" \t")(line).is_ok();
    if is_range { Ok((rest, name)) } else { Err(nom::Err::Error(())) }
}

fn bound(line: &mut Line) -> Read<i64> {
    let sign = if line.eat("-") { -1 } else { 1 };
    if line.is_over() {
        return Err(line.expected("a bound"));
    }
    Ok(sign * line.cursor.number("a bound", limits::INTEGER as usize)? as i64)
}

impl Scope {
    pub fn new(source: &Arc<Source>, language: Language) -> Scope {
        Scope { design: Design::new(source, language), names: FxHashMap::default() }
    }

    /// Reads `name` or `name: low...high`.
    pub fn declare(&mut self, line: &mut Line, role: Role) -> Read<()> {
        let (name, domain) = match line.take(integer_name) {
            Some(name) => {
                let low = bound(line)?;
                if !line.eat("...") {
                    return Err(line.expected("`...`").help("a range has three dots: `x: 0...7`"));
                }
                let domain = gr1::range(low, bound(line)?).map_err(|why| line.error(why))?;
                self.design.signals.language = Language::StructuredSlugs;
                (name, domain)
            }
            None => (line.word().ok_or_else(|| line.expected("a name"))?.0, Domain::Boolean),
        };
        line.finish("the end of the line")
            .map_err(|error| error.help("each variable has a line of its own"))?;
        let span = Span::new(line.start, line.start + name.len());
        let is_symbol = ["&", "|", "^", "!", "$", "?", "0", "1"].contains(&name);
        if is_symbol || name.ends_with('\'') || name.contains(char::is_control) {
            return Err(self.design.error(span, format!("`{name}` cannot name a variable")));
        }
        let id = self.design.declare(gr1::variable(name, role, domain), span)?;
        if self.design.signals[id].domain != Domain::Boolean {
            self.bind(name.into(), Meaning::Integer(id), span)?;
        }
        for bit in self.design.signals[id].bits.clone() {
            let (name, now) = (self.design.signals[bit].name.clone(), Formula::signal(bit));
            self.bind(name, Meaning::Bit([now.clone(), now.delayed(1)]), span)?;
        }
        Ok(())
    }

    fn bind(&mut self, name: String, meaning: Meaning, span: Span) -> Read<()> {
        if let Some(&(_, first)) = self.names.get(&name) {
            let error = self.design.error(span, format!("`{name}` is declared twice"));
            return Err(error.related(first, "first declared here"));
        }
        self.names.insert(name, (meaning, span));
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.names.get(name).map(|(meaning, _)| meaning)
    }

    pub fn undeclared(&self, name: &str, span: Span) -> Diagnostic {
        let error = self.design.error(span, format!("`{name}` is not declared"));
        let is_in_order = super::is_named(&self.design.source, ".slugsin");
        let order = if is_in_order { ", above its first use" } else { "" };
        let error = error.help(format!("declare it under [INPUT] or [OUTPUT]{order}"));
        error.suggest(name, self.names.keys().map(String::as_str))
    }
}
