//! One C99 file, which also compiles as C++. It allocates nothing, and has no global state.

use super::names::{Names, design_name};
use super::netlist::{Netlist, Syntax, bit_name};
use super::ports::{Port, has_code, ports, values_with_bit};
use super::preamble;
use crate::control::Watched;
use crate::spec::{Domain, Role, Spec, Variable};

/// The keywords of C and C++, and the macros that compilers and the usual headers define.
const RESERVED: &str = "assumption_broken alignas alignof and and_eq asm assert auto bitand bitor \
    bool break case catch char char8_t char16_t char32_t class co_await co_return co_yield compl \
    complex concept const const_cast consteval constexpr constinit continue decltype default delete \
    do double dynamic_cast else enum errno explicit export extern false float for friend goto i386 \
    if imaginary inline int linux long mutable namespace new noexcept noreturn not not_eq nullptr \
    operator or or_eq private protected public register reinterpret_cast requires restrict return \
    short signed sizeof static static_assert static_cast stderr stdin stdout struct switch template \
    this thread_local throw true try typedef typeid typename typeof typeof_unqual union unix unsigned \
    using virtual void volatile wchar_t while xor xor_eq BUFSIZ EOF NULL";

const SYNTAX: Syntax = Syntax {
    not: "!",
    and: " && ",
    or: " || ",
    truths: ["false", "true"],
    choice: |condition, high, low| format!("{condition} ? {high} : {low}"),
    state: "last.",
};

/// A port with the names that it has in C.
struct Member<'s> {
    port: Port<'s>,
    name: String,
    type_name: String,
    /// For an enum, the constant of each value.
    constants: Vec<String>,
}

impl Member<'_> {
    fn declaration(&self) -> String {
        let length = if self.port.is_array {
            format!("[{}]", self.port.elements.len())
        } else {
            String::new()
        };
        let remark =
            self.port.remark(&self.name).map_or(String::new(), |remark| format!(" // {remark}"));
        format!("    {} {}{length};{remark}\n", self.type_name, self.name)
    }

    /// One bit of the code of an input.
    fn bit(&self, variable: &Variable, value: &str, place: usize) -> String {
        match variable.domain {
            Domain::Boolean => value.into(),
            Domain::Integer { low: 0, .. } => {
                format!("((unsigned long){value} >> {place} & 1) != 0")
            }
            Domain::Integer { low, .. } => {
                let sign = if low < 0 { '+' } else { '-' };
                format!(
                    "(((unsigned long){value} {sign} {}UL) >> {place} & 1) != 0",
                    low.unsigned_abs() as u32
                )
            }
            Domain::Enumeration(_) => {
                let is = |&index: &usize| format!("{value} == {}", self.constants[index]);
                let each: Vec<String> = values_with_bit(variable, place).iter().map(is).collect();
                if each.is_empty() { "false".into() } else { each.join(" || ") }
            }
        }
    }

    /// That an input holds no value of its type.
    fn stray(&self, value: &str) -> Option<String> {
        match self.port.domain() {
            Domain::Boolean => None,
            Domain::Integer { low, high } => Some(format!("{value} < {low} || {value} > {high}")),
            Domain::Enumeration(values) => Some(format!("(unsigned){value} >= {}u", values.len())),
        }
    }

    /// The value of an output, from the names of its bits.
    fn value(&self, bits: &[String]) -> String {
        match self.port.domain() {
            Domain::Boolean => bits[0].clone(),
            Domain::Integer { low, .. } => {
                let terms = bits
                    .iter()
                    .enumerate()
                    .map(|(place, bit)| format!("({bit} ? {} : 0)", 1u64 << place));
                let start = match self.type_name.as_str() {
                    "int" => (*low != 0).then(|| low.to_string()),
                    _ => Some(format!("{low}LL")),
                };
                start.into_iter().chain(terms).collect::<Vec<_>>().join(" + ")
            }
            Domain::Enumeration(values) => {
                let words = [SYNTAX.not, SYNTAX.and, SYNTAX.or, "true"];
                let later = values.iter().zip(&self.constants).skip(1);
                let choices = later.map(|(value, constant)| {
                    format!("{} ? {constant}\n        : ", has_code(&value.1, bits, words))
                });
                choices.collect::<String>() + &self.constants[0]
            }
        }
    }
}

/// The members, and the declarations of their enums.
fn members<'s>(spec: &'s Spec, prefix: &str, names: &mut Names) -> (Vec<Member<'s>>, String) {
    let (ports, mut enums) = (ports(spec, |_| true), String::new());
    let fields = names.each(&ports.iter().map(|port| port.name).collect::<Vec<_>>());
    let member = |(port, name): (Port<'s>, String)| {
        let (type_name, constants) = match port.domain() {
            Domain::Boolean => ("bool".into(), Vec::new()),
            Domain::Integer { low: -32_767.., high: ..=32_767 }
                if port.elements[0].bits.len() < 16 =>
            {
                ("int".into(), Vec::new())
            }
            Domain::Integer { .. } => ("long long".into(), Vec::new()),
            Domain::Enumeration(values) => {
                let type_name = names.fresh(&format!("{prefix}_{}", port.name));
                let constant = |value: &(String, _)| {
                    names.fresh(&format!("{prefix}_{}_{}", port.name, value.0).to_uppercase())
                };
                let constants: Vec<String> = values.iter().map(constant).collect();
                enums += &format!(
                    "typedef enum {{\n    {}\n}} {type_name};\n\n",
                    constants.join(",\n    ")
                );
                (type_name, constants)
            }
        };
        Member { port, name, type_name, constants }
    };
    (ports.into_iter().zip(fields).map(member).collect(), enums)
}

pub fn write(spec: &Spec, watched: &Watched) -> String {
    let prefix = design_name(spec);
    let own = format!(
        "{RESERVED} {prefix}_inputs {prefix}_outputs {prefix}_state {prefix}_init {prefix}_step"
    );
    let mut names = Names::new(&own);
    let (members, enums) = members(spec, &prefix, &mut names);
    // A local variable may have the name of a member, but must not hide a type or a constant.
    let globals = members.iter().flat_map(|one| one.constants.iter().chain([&one.type_name]));
    let mut locals = Names::new(&format!(
        "{own} in out state last {}",
        globals.cloned().collect::<Vec<_>>().join(" ")
    ));
    let signals: Vec<String> =
        spec.signals.ids().map(|id| locals.fresh(&bit_name(spec, id))).collect();
    let Netlist { definitions, latches, alarms, was_broken, is_read } =
        Netlist::new(spec, watched, &SYNTAX, &signals, &mut locals);

    let (mut reads, mut writes, mut causes) =
        (String::new(), String::new(), [vec![format!("last.{was_broken}")], alarms].concat());
    let mut fields = [String::new(), String::new()];
    for member in &members {
        let is_input = member.port.role() == Role::Input;
        fields[usize::from(!is_input)] += &member.declaration();
        for (variable, access) in
            member.port.each(&format!("{}->{}", if is_input { "in" } else { "out" }, member.name))
        {
            let bits: Vec<String> =
                variable.bits.iter().map(|bit| signals[bit.index()].clone()).collect();
            if !is_input {
                writes += &format!("    {access} = {};\n", member.value(&bits));
                continue;
            }
            causes.extend(member.stray(&access));
            for place in (0..bits.len()).filter(|&place| is_read[variable.bits[place].index()]) {
                reads += &format!(
                    "    const bool {} = {};\n",
                    bits[place],
                    member.bit(variable, &access, place)
                );
            }
        }
    }
    let [mut inputs, outputs] = fields;
    if inputs.is_empty() {
        inputs = "    char none; // C has no empty struct.\n".into();
    }
    if reads.is_empty() {
        reads = "    (void)in;\n".into();
    }
    let memory = || latches.iter().map(|latch| &latch.0).chain([&was_broken]);
    let usage = format!("Call {prefix}_init once, and then {prefix}_step for each step.");
    let init = format!("void {prefix}_init({prefix}_state *state)");
    let step = format!(
        "void {prefix}_step({prefix}_state *state, const {prefix}_inputs *in, {prefix}_outputs *out)"
    );
    let mut text = format!("{}\n#include <stdbool.h>\n\n{enums}", preamble(spec, "//", &[&usage]));
    text += &format!("typedef struct {{\n{inputs}}} {prefix}_inputs;\n\n");
    text += &format!(
        "typedef struct {{\n{outputs}    bool assumption_broken;\n}} {prefix}_outputs;\n\ntypedef struct {{\n"
    );
    text.extend(memory().map(|name| format!("    bool {name};\n")));
    text += &format!("}} {prefix}_state;\n\n{init};\n{step};\n\n{init}\n{{\n");
    text.extend(memory().map(|name| format!("    state->{name} = false;\n")));
    text += &format!("}}\n\n{step}\n{{\n    const {prefix}_state last = *state;\n{reads}\n");
    for definition in definitions {
        text.extend(definition.comment.map(|comment| format!("    // {comment}\n")));
        text += &format!("    const bool {} = {};\n", definition.name, definition.value);
    }
    text +=
        &format!("\n{writes}    out->assumption_broken = {};\n\n", causes.join("\n        || "));
    text.extend(latches.iter().map(|(name, next)| format!("    state->{name} = {next};\n")));
    text + &format!("    state->{was_broken} = out->assumption_broken;\n}}\n")
}
