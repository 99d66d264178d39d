//! slugs's `--sysInitRoboticsSemantics`: the system must win from every start that the file allows.
//!
//! That is the usual game if the environment picks the first outputs. So each output gets a
//! generated input as its twin, which it must equal in the first step, and `[SYS_INIT]` becomes an
//! assumption about the twins.

use rustc_hash::FxHashMap;

use crate::read::cursor::Read;
use crate::read::gr1::Design;
use crate::spec::{
    Formula, Name, Op, Operand, Origin, Requirement, Role, Section, Signals, Span, Variable,
    VariableId,
};

type Twins = FxHashMap<VariableId, VariableId>;

pub fn let_environment_start(design: &mut Design) -> Read<()> {
    let mut twins = Twins::default();
    for id in design.signals.variables() {
        if design.signals[id].role == Role::Output {
            twins.insert(id, declare_twin(design, id)?);
        }
    }
    let written = design.requirements.iter_mut();
    for line in written.filter(|line| line.section == Section::Preset) {
        (line.section, line.body) =
            (Section::Initially, about(&twins, &design.signals, &line.body));
    }
    for id in design.signals.variables() {
        let Some(&twin) = twins.get(&id) else { continue };
        let pairs = design.signals[id].bits.iter().zip(&design.signals[twin].bits);
        let equal = pairs.map(|(&a, &b)| Formula::signal(a).binary(Op::Iff, &Formula::signal(b)));
        let rule = Requirement::new(Section::Preset, Formula::and(equal), Span::default());
        design.requirements.push(Requirement { origin: Origin::Definition, ..rule });
    }
    Ok(())
}

/// It is spelt like the output, since reports speak of it only in the step where the two are equal.
fn declare_twin(design: &mut Design, output: VariableId) -> Read<VariableId> {
    let output = &design.signals[output];
    // No name in a file has a space.
    let name = format!("first {}", output.name);
    let twin = Variable {
        name,
        role: Role::Input,
        bits: Vec::new(),
        is_generated: true,
        ..output.clone()
    };
    design.declare(twin, Span::default())
}

/// The condition with each output replaced by its twin.
fn about(twins: &Twins, signals: &Signals, condition: &Formula) -> Formula {
    let twin = |id: VariableId| twins.get(&id).copied().unwrap_or(id);
    condition.rewritten(&mut |part| match (part.name(), part.op()) {
        (Some(Name::Comparison(comparison)), _) => {
            let operand = match comparison.operand {
                Operand::Variable(other) => Operand::Variable(twin(other)),
                value @ Operand::Value(_) => value,
            };
            Some(signals.compare(twin(comparison.variable), comparison.relation, operand))
        }
        (_, Op::Signal(bit)) => {
            let owner = signals.owner(bit);
            let position = signals[owner].bits.iter().position(|&one| one == bit)?;
            Some(Formula::signal(signals[twin(owner)].bits[position]))
        }
        _ => None,
    })
}
