//! `synthesize`, with the real tools: every language agrees with the AIGER, step by step.

use std::collections::HashMap;
use std::path::Path;

use fastrand::Rng;

use crate::support::*;

const STEPS: usize = 60;

/// An enum with a spare code, numbers that do not start at 0, arrays, memory, and words that each
/// language reserves. The title of a TLSF file is tried below.
const TYPED: &str = "spec Typed
env {RED, GREEN, AMBER} light;
env Int(-2..3) level;
env boolean[2] wire;
env boolean lambda;
sys Int(5..7) int;
sys {None, value, begin} state;
sys boolean[2] out;
asm G level = 3 -> next(level) >= 0;
asm GF lambda;
gar alw out[0] <-> wire[1] & PREV(light = AMBER);
gar G next(out[1]) <-> (out[1] != (level < 0));
gar alw (int = 7 <-> level > 1) & (light = RED -> int != 5);
gar G next(state) = value <-> next(wire[0]) & state != value;
gar GF state = begin | wire[0];
gar GF state = None | wire[0];
";

/// ASCII AIGER, read and run with nothing of presume's.
struct Aiger {
    rows: Vec<Vec<usize>>,
    counts: Vec<usize>,
    symbols: HashMap<String, String>,
    values: HashMap<usize, bool>,
}

impl Aiger {
    fn read(text: &str) -> Aiger {
        let numbers = |line: &str| {
            line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<usize>>()
        };
        let counts = numbers(text.lines().next().unwrap())[1..].to_vec();
        let mut lines = text.lines().skip(1);
        let rows = lines.by_ref().take(counts.iter().sum()).map(numbers).collect();
        let symbols = lines
            .map(|line| line.split_once(' ').unwrap())
            .map(|(key, name)| (key.into(), name.into()));
        Aiger { rows, counts, symbols: symbols.collect(), values: HashMap::new() }
    }

    fn step(&mut self, inputs: &HashMap<String, bool>) -> HashMap<String, bool> {
        let (ins, rest) = self.rows.split_at(self.counts[0]);
        let (latches, rest) = rest.split_at(self.counts[1]);
        let (outs, gates) = rest.split_at(self.counts[2]);
        let of = |values: &HashMap<usize, bool>, literal: usize| {
            values.get(&(literal & !1)).is_some_and(|&value| value) != (literal & 1 == 1)
        };
        let mut values = self.values.clone();
        values.extend(
            ins.iter()
                .enumerate()
                .map(|(k, row)| (row[0], inputs[&self.symbols[&format!("i{k}")]])),
        );
        for gate in gates {
            values.insert(gate[0], of(&values, gate[1]) && of(&values, gate[2]));
        }
        self.values = latches.iter().map(|row| (row[0], of(&values, row[1]))).collect();
        outs.iter()
            .enumerate()
            .map(|(k, row)| (self.symbols[&format!("o{k}")].clone(), of(&values, row[0])))
            .collect()
    }
}

/// The inputs of a step as `light`, `level`, `wire[0]`, `wire[1]` and `lambda`, and the line that
/// each program must print: `int`, `state`, `out[0]`, `out[1]` and `assumption_broken`.
fn expected_run(folder: &Path) -> (Vec<[i64; 5]>, String) {
    std::fs::write(folder.join("typed.spectra"), TYPED).unwrap();
    let text = shell("presume synthesize typed.spectra --verify", folder).expect(0).out;
    let (mut circuit, mut rng) =
        (Aiger::read(text.strip_prefix("REALIZABLE\n").unwrap()), Rng::with_seed(7));
    let (mut steps, mut lines, mut is_broken) = (Vec::<[i64; 5]>::new(), String::new(), false);
    for time in 0..STEPS {
        // The assumption holds at first, and is broken on purpose near the end.
        let follows_three = steps.last().is_some_and(|last| last[1] == 3);
        let level = [3, -1]
            .get(time.wrapping_sub(STEPS - 10))
            .copied()
            .unwrap_or(rng.i64(if follows_three { 0 } else { -2 }..=3));
        is_broken |= follows_three && level < 0;
        let step = [rng.i64(0..3), level, rng.i64(0..2), rng.i64(0..2), rng.i64(0..2)];
        let mut bits = HashMap::new();
        for (name, code, width) in [("light", step[0], 2), ("level", level + 2, 3)] {
            bits.extend((0..width).map(|bit| (format!("{name}@{bit}"), code >> bit & 1 == 1)));
        }
        bits.extend(
            ["wire_0", "wire_1", "lambda"]
                .iter()
                .zip(&step[2..])
                .map(|(name, &value)| (name.to_string(), value == 1)),
        );
        let outputs = circuit.step(&bits);
        assert_eq!(outputs.len(), 6, "the bit for PREV is no output");
        let bit = |name: &str| u8::from(outputs[name]);
        let (int, state) =
            (5 + bit("int@0") + 2 * bit("int@1"), bit("state@0") + 2 * bit("state@1"));
        lines +=
            &format!("{int} {state} {} {} {}\n", bit("out_0"), bit("out_1"), u8::from(is_broken));
        steps.push(step);
    }
    (steps, lines)
}

fn each_step(steps: &[[i64; 5]], line: impl Fn([i64; 5]) -> String) -> String {
    steps.iter().map(|&step| line(step) + "\n").collect()
}

#[test]
fn the_verilog_agrees_with_the_aiger_in_icarus_and_after_yosys() {
    let (Some(_), Some(_)) =
        (tool(&["iverilog"], "a Verilog test"), tool(&["yosys"], "a Verilog test"))
    else {
        return;
    };
    let folder = tempfile::tempdir().unwrap();
    let (steps, expected) = expected_run(folder.path());
    let drive = each_step(&steps, |[light, level, low, high, lambda]| {
        format!(
            "light = {light}; level = {level}; wires = 2'b{high}{low}; lambda = {lambda}; cycle;"
        )
    });
    let bench = format!(
        "module bench; reg clk = 0, rst = 1, lambda = 1; reg [1:0] light = 2, wires = 3; reg signed [2:0] level = 3;
        wire [2:0] number; wire [1:0] state, out; wire broken;
        typed dut(.clk(clk), .rst(rst), .light(light), .level(level), .wire_(wires), .lambda(lambda),
            .int_(number), .state(state), .out(out), .assumption_broken(broken));
        task cycle; begin #1 $display(\"%0d %0d %0d %0d %0d\", number, state, out[0], out[1], broken); clk = 1; #1 clk = 0; end endtask
        initial begin rst = 0; #1 clk = 1; #1 clk = 0; rst = 1; #1 clk = 1; #1 clk = 0; rst = 0;\n{drive} end endmodule"
    );
    std::fs::write(folder.path().join("bench.v"), bench).unwrap();
    let made = "presume synthesize typed.spectra -o typed.v >/dev/null";
    let direct = shell(
        &format!("{made} && iverilog -Wall -g2012 -o direct bench.v typed.v && vvp direct"),
        folder.path(),
    )
    .expect(0);
    assert_eq!((direct.out, direct.err), (expected.clone(), String::new()));
    let yosys = "yosys -q -e . -p 'read_verilog typed.v; synth -top typed; check -assert; write_verilog -noattr gates.v'";
    let gates =
        shell(&format!("{yosys} && iverilog -o gates bench.v gates.v && vvp gates"), folder.path())
            .expect(0);
    assert_eq!(gates.out, expected);
}

const STRICT_C: &str =
    "cc -std=c99 -pedantic -Wall -Wextra -Wshadow -Wconversion -Wmissing-prototypes -Werror";

#[test]
fn the_c_agrees_with_the_aiger_and_has_no_warning() {
    let folder = tempfile::tempdir().unwrap();
    let (steps, expected) = expected_run(folder.path());
    let drive = each_step(&steps, |[light, level, low, high, lambda]| {
        let light = ["RED", "GREEN", "AMBER"][light as usize];
        format!(
            "show((typed_inputs){{TYPED_LIGHT_{light}, {level}, {{{low}, {high}}}, {lambda}}});"
        )
    });
    let main = format!(
        "#include <stdio.h>\n#include \"typed.c\"\nstatic typed_state memory;
        static void show(typed_inputs in) {{ typed_outputs out; typed_step(&memory, &in, &out);
            printf(\"%d %d %d %d %d\\n\", out.int_, (int)out.state, out.out[0], out.out[1], out.assumption_broken); }}
        int main(void) {{ typed_init(&memory);\n{drive} typed_init(&memory);
            show((typed_inputs){{TYPED_LIGHT_RED, 6, {{0, 0}}, 0}}); return 0; }}\n"
    );
    std::fs::write(folder.path().join("main.c"), main).unwrap();
    let script = format!(
        "presume synthesize typed.spectra --format c > typed.c && c++ -fsyntax-only -Wall -Werror -xc++ typed.c && {STRICT_C} main.c && ./a.out"
    );
    let out = shell(&script, folder.path()).expect(0).out;
    assert!(out.starts_with(&expected), "{out}");
    assert!(out.ends_with(" 1\n"), "a level of 6 is out of range");
}

#[test]
fn the_python_agrees_with_the_aiger() {
    let Some(_) = tool(&["python3"], "a Python test") else { return };
    let folder = tempfile::tempdir().unwrap();
    let (steps, expected) = expected_run(folder.path());
    let drive = each_step(&steps, |[light, level, low, high, lambda]| {
        format!(
            "show(Inputs(light=Light({light}), level={level}, wire=[{low}, {high}], lambda_={lambda}))"
        )
    });
    let main = format!(
        "from typed import *\nmemory = init()\ndef show(inputs):\n  out = step(memory, inputs)\n  \
        print(out.int_, out.state.value, *map(int, out.out), int(out.assumption_broken))\n{drive}show(Inputs(Light.RED, 6, [0, 0], 0))\n"
    );
    std::fs::write(folder.path().join("main.py"), main).unwrap();
    let run = shell(
        "presume synthesize typed.spectra -o typed.py >/dev/null && python3 -W error main.py",
        folder.path(),
    );
    assert_eq!(run.out, expected, "{}", run.err);
    assert!(run.err.ends_with("ValueError: inputs.level must be from -2 to 3\n"), "{}", run.err);
}

#[test]
fn any_title_stays_a_comment_and_any_name_becomes_an_identifier() {
    let folder = tempfile::tempdir().unwrap();
    let title = "synopsys translate_off */ `define x coding: nothing ??/";
    let odd = format!(
        "INFO {{ TITLE: \"{title}\" DESCRIPTION: \"one\n#error two\nendmodule\" SEMANTICS: Moore TARGET: Moore }}
        GLOBAL {{ DEFINITIONS {{ enum Mode = idle: 00 run: 1* name: 01; }} }}
        MAIN {{ INPUTS {{ clk; a'; a_; Mode last; unused[2] }} OUTPUTS {{ Mode mode; assumption_broken; t1; idle_; in }}
        ASSUME {{ G (clk -> (a' W a_)); G !(last == name && clk) /* */ }}
        GUARANTEE {{ G (last == run <-> X (mode == run)); G (a' && a_ <-> X X assumption_broken); G (t1 <-> X !t1) }} }}"
    );
    std::fs::write(folder.path().join("2 odd.tlsf"), odd).unwrap();
    let mut checks = vec![("c", format!("{STRICT_C} -trigraphs -c out.c"))];
    checks.extend(
        tool(&["python3"], "a Python test")
            .map(|_| ("py", "python3 -W error -c 'import out; out.init()'".into())),
    );
    checks.extend(
        tool(&["iverilog"], "a Verilog test").map(|_| ("v", "iverilog -g2012 out.v".into())),
    );
    checks.extend(
        tool(&["yosys"], "a Verilog test").map(|_| {
            ("v", "yosys -q -e . -p 'synth -auto-top; select -assert-any i:*' out.v".into())
        }),
    );
    for input in [
        "'2 odd.tlsf'",
        "-f 'G(\"a b\" <-> \"*/\") & GF \"é\"' --ins 'a b'",
        "-f 'G(x <-> X!x)' --ins=",
        "-f 'Ga | F!a' --outs=",
    ] {
        for (extension, check) in &checks {
            shell(
                &format!("presume synthesize {input} --verify -o out.{extension} && {check}"),
                folder.path(),
            )
            .expect(0);
        }
    }
}

#[test]
fn it_answers_as_ltlsynt_does() {
    let formula = ["-f", "!b & G(a <-> X b)", "--ins=a,idle", "--outs=b,spare"];
    let expected = "REALIZABLE\naag 3 2 1 2 0\n2\n4\n6 2\n6\n0\ni0 a\ni1 idle\no0 b\no1 spare\n";
    for command in [
        &["synthesize"][..],
        &["--aiger"],
        &["--aiger=both+ud+dc", "--verify"],
        &["synthesize", "--aiger=isop,ite"],
    ] {
        assert_eq!(run(&[command, &formula].concat()).expect(0).out, expected);
    }
    run(&[&["--aiger=best"][..], &formula].concat()).expect(2);
    run(&[&["synthesize", "--aiger", "--format=c"][..], &formula].concat()).expect(2);
}

#[test]
fn a_file_holds_the_circuit_alone_or_is_left_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let file = |script: &str, code: i32| {
        let out =
            shell(&format!("presume synthesize {script} -o c.aag"), folder.path()).expect(code).out;
        (out, std::fs::read_to_string(folder.path().join("c.aag")).ok())
    };
    assert_eq!(file("-f 'G(b <-> X a)' --ins=a", 1), ("UNREALIZABLE\n".into(), None));
    let (out, written) = file("-f 'G(b <-> a)' --ins=a", 0);
    assert_eq!(
        (&*out, written.as_deref()),
        ("REALIZABLE\n", Some("aag 1 1 0 1 0\n2\n2\ni0 a\no0 b\n"))
    );
    assert_eq!(file("-f 'G(b <-> X a)' --ins=a", 1).1, written);
    let delay = format!("-f 'G(a <-> {} b)' --ins=a", "X".repeat(30));
    assert_eq!(file(&format!("{delay} --format=hoa"), 3), (String::new(), written));
}

#[test]
fn every_input_language_gets_a_verified_controller_from_each_engine() {
    let realizable = |(_, row): &(String, serde_json::Value)| row["verdict"] == "realizable";
    let files = ["tests/cases", "tests/probes"]
        .into_iter()
        .flat_map(rows)
        .filter(realizable)
        .map(|row| row.0);
    let designs = std::fs::read_dir(root().join("tests/designs"))
        .unwrap()
        .map(|file| file.unwrap().path().display().to_string());
    let mut count = 0;
    for (index, file) in files.chain(designs).enumerate() {
        let engine = ["--engine=explicit", "--engine=symbolic"][index % 2];
        assert!(
            run(&["synthesize", &file, "--verify", engine])
                .expect(0)
                .err
                .contains("meets the specification")
        );
        count += 1;
    }
    assert!(count > 40, "{count}");
    let slugs = "[INPUT]\nlevel:1...5\n[OUTPUT]\ncopy:0...6\n[SYS_TRANS]\ncopy' = level' + 1\n";
    assert!(
        piped(&["synthesize", "-", "--verify"], slugs).expect(0).out.contains("\no0 copy@0.0.6\n")
    );
}

#[test]
fn a_mealy_machine_in_hoa_is_a_specification_with_the_same_controller() {
    let formula = ["synthesize", "-f", "G(a <-> XX b) & !b & X!b", "--ins=a"];
    let machine = run(&[&formula[..], &["--format=hoa"]].concat()).expect(0).out;
    let machine = machine.strip_prefix("REALIZABLE\n").unwrap();
    assert!(
        machine.contains("States: 4\n") && machine.contains("controllable-AP: 1\n"),
        "{machine}"
    );
    let again = piped(&["synthesize", "-", "--verify"], machine).expect(0).out;
    let (mut circuit, mut rng, mut seen) =
        (Aiger::read(&again["REALIZABLE\n".len()..]), Rng::with_seed(1), vec![false; 2]);
    for time in 0..40 {
        seen.push(rng.bool());
        assert_eq!(circuit.step(&HashMap::from([("a".into(), seen[time + 2])]))["b"], seen[time]);
    }
}
