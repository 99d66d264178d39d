//! What the script needs to let a reader play the system.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::explain::Explanation;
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

/// `None` if there is no strategy to play against.
pub fn data(spec: &Spec, explanation: &Explanation) -> Option<Value> {
    let (opponent, core) =
        (explanation.conflicts.first()?.opponent.as_ref()?, &explanation.conflicts.first()?.core);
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
    let rule = |guarantee: &Requirement| {
        let number = core.iter().position(|one| one == guarantee).map(|index| index + 1);
        json!({"line": line(spec, guarantee), "number": number, "gate": circuit.add(&guarantee.formula())})
    };
    let rules: Value = spec.guarantees().into_iter().map(rule).collect();
    Some(json!({
        "opponent": opponent,
        "moore": spec.turn == Turn::Moore,
        "signalCount": signals.len(),
        "variables": rows(spec, &Vec::from_iter(signals.ids())).into_iter().map(variable).collect::<Value>(),
        "rules": rules,
        "gates": circuit.gates,
    }))
}
