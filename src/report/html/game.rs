//! What the script needs to let a reader play the system.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::engine::Opponent;
use crate::report::{line, rows};
use crate::spec::{Domain, Formula, Op, Requirement, Role, Spec, Turn, VariableId};

/// Formulas as one list of `[operator, operands...]`, in which an operand is an earlier index.
#[derive(Default)]
struct Circuit {
    gates: Vec<Value>,
    indices: FxHashMap<Formula, usize>,
}

impl Circuit {
    fn add(&mut self, formula: &Formula) -> usize {
        if let Some(&index) = self.indices.get(formula) {
            return index;
        }
        let gate = match formula.op() {
            Op::Const(value) => json!(["Const", value]),
            Op::Signal(id) => json!(["Signal", id.index()]),
            op => [Value::from(format!("{op:?}"))]
                .into_iter()
                .chain(formula.args().iter().map(|arg| self.add(arg).into()))
                .collect(),
        };
        self.gates.push(gate);
        self.indices.insert(formula.clone(), self.gates.len() - 1);
        self.gates.len() - 1
    }
}

/// The game of the conflict among the lines of `core`. No other line is judged in it.
pub fn data(spec: &Spec, opponent: &Opponent, core: &[Requirement]) -> Value {
    let (signals, mut circuit) = (&spec.signals, Circuit::default());
    let in_core = crate::explain::concerned(spec, &Vec::from_iter(core));
    let variable = |id: VariableId| {
        let variable = &signals[id];
        let domain = match &variable.domain {
            Domain::Boolean => json!(null),
            Domain::Enumeration(values) => json!({"values": values}),
            Domain::Integer { low, high } => json!({"low": low, "high": high}),
        };
        json!({
            "name": variable.spelling,
            "input": variable.role == Role::Input,
            "matters": in_core.is_empty() || in_core.contains(&id),
            "bits": variable.bits.iter().map(|bit| bit.index()).collect::<Value>(),
            "domain": domain,
        })
    };
    let rule =
        |one: &Requirement| json!({"line": line(spec, one), "gate": circuit.add(&one.formula())});
    let is_judged = |one: &&Requirement| core.iter().any(|line| line.is_same_line(one));
    let rules: Value = spec.requirements().iter().filter(is_judged).map(rule).collect();
    json!({
        "opponent": opponent,
        "moore": spec.turn == Turn::Moore,
        "signalCount": signals.len(),
        "variables": rows(spec, &Vec::from_iter(signals.ids())).into_iter().map(variable).collect::<Value>(),
        "rules": rules,
        "gates": circuit.gates,
    })
}
