//! One synthesizable module, in Verilog-2001 that is also SystemVerilog.

use super::names::{Names, design_name};
use super::netlist::{Netlist, Syntax};
use super::ports::{Port, ports};
use super::preamble;
use crate::control::Watched;
use crate::spec::{Domain, Role, Spec};

const RESERVED: &str = "clk rst assumption_broken accept_on alias always always_comb always_ff \
    always_latch and assert assign assume automatic before begin bind bins binsof bit bool break buf \
    bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const \
    constraint context continue cover covergroup coverpoint cross deassign default defparam design \
    disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction \
    endgenerate endgroup endinterface endmodule endpackage endprimitive endprogram endproperty \
    endsequence endspecify endtable endtask enum event eventually expect export extends extern final \
    first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1 \
    if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout \
    input inside instance int integer interconnect interface intersect join join_any join_none large \
    let liblist library local localparam logic longint macromodule matches medium modport module nand \
    negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package \
    packed parameter pmos posedge primitive priority program property protected pull0 pull1 pulldown \
    pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real \
    realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 \
    s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal \
    showcancelled signed small soft solve specify specparam static string strong strong0 strong1 \
    struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time \
    timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union \
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait \
    wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor";

const SYNTAX: Syntax = Syntax {
    not: "!",
    and: " && ",
    or: " || ",
    truths: ["1'b0", "1'b1"],
    choice: |condition, high, low| format!("{condition} ? {high} : {low}"),
    state: "",
};

const USAGE: [&str; 1] = [
    "Each cycle of clk is one step. A rising edge with rst high goes back to before the first step.",
];

/// The bits of a port. A number has as many as its own value needs.
fn width(port: &Port) -> usize {
    let signed = |value: i64| 65 - (value ^ (value >> 63)).leading_zeros() as usize;
    match *port.domain() {
        Domain::Integer { low: low @ ..0, high } => signed(low).max(signed(high)),
        Domain::Integer { high, .. } => (signed(high) - 1).max(1),
        _ => port.elements.len() * port.elements[0].bits.len(),
    }
}

#[derive(Default)]
struct Module {
    header: Vec<(String, Option<String>)>,
    constants: String,
    conversions: String,
    /// Conditions under which an input is no value of its range.
    strays: Vec<String>,
}

impl Module {
    /// Declares the port, and returns the name of the vector that holds its signals.
    fn declare(&mut self, port: &Port, name: &str, names: &mut Names) -> String {
        let (width, bits, is_input) =
            (width(port), port.elements[0].bits.len(), port.role() == Role::Input);
        let shape = match port.domain() {
            Domain::Boolean if !port.is_array => String::new(),
            Domain::Integer { low: ..0, .. } => format!("signed [{}:0] ", width - 1),
            _ => format!("[{}:0] ", width - 1),
        };
        let direction = if is_input { "input " } else { "output" };
        self.header.push((format!("{direction} wire {shape}{name}"), port.remark(name)));
        match *port.domain() {
            Domain::Enumeration(ref values) => {
                for (value, codes) in values {
                    let constant = names.fresh(&format!("{}_{value}", port.name).to_uppercase());
                    let digits: String = codes[0]
                        .iter()
                        .rev()
                        .map(|bit| if *bit == Some(true) { '1' } else { '0' })
                        .collect();
                    self.constants += &format!(
                        "    localparam [{}:0] {constant} = {width}'b{digits};\n",
                        width - 1
                    );
                }
            }
            Domain::Integer { low, high } if low != 0 => {
                let code = names.fresh(&format!("{name}_code"));
                let (sign, opposite) = if low < 0 { ('-', '+') } else { ('+', '-') };
                let offset = format!("{width}'d{}", low.unsigned_abs());
                self.conversions += &if is_input {
                    self.strays.push(format!("{code} > {width}'d{}", high.abs_diff(low)));
                    format!("    wire [{}:0] {code} = {name} {opposite} {offset};\n", width - 1)
                } else {
                    format!(
                        "    wire [{}:0] {code};\n    assign {name} = {code} {sign} {offset};\n",
                        bits - 1
                    )
                };
                return code;
            }
            Domain::Boolean | Domain::Integer { .. } => {}
        }
        name.into()
    }
}

pub fn write(spec: &Spec, watched: &Watched) -> String {
    let (ports, mut names) =
        (ports(spec, |domain| *domain == Domain::Boolean), Names::new(RESERVED));
    let title = names.clone().fresh(&design_name(spec));
    let identifiers = names.each(&ports.iter().map(|port| port.name).collect::<Vec<_>>());
    let (mut module, mut signals) = (Module::default(), vec![String::new(); spec.signals.len()]);
    module.header.extend(["input  wire clk", "input  wire rst"].map(|port| (port.into(), None)));
    for (port, name) in ports.iter().zip(&identifiers) {
        let vector = module.declare(port, name, &mut names);
        let is_scalar = *port.domain() == Domain::Boolean && !port.is_array;
        for (place, bit) in port.elements.iter().flat_map(|element| &element.bits).enumerate() {
            signals[bit.index()] =
                if is_scalar { vector.clone() } else { format!("{vector}[{place}]") };
        }
    }
    let Netlist { definitions, mut latches, alarms, was_broken, .. } =
        Netlist::new(spec, watched, &SYNTAX, &signals, &mut names);
    latches.push((was_broken.clone(), "assumption_broken".into()));

    let mut text = format!("{}\nmodule {title} (\n", preamble(spec, "//", &USAGE));
    for (port, remark) in module.header {
        text += &format!(
            "    {port},{}\n",
            remark.map_or(String::new(), |remark| format!("  // {remark}"))
        );
    }
    text += "    output wire assumption_broken\n);\n";
    let registers: String =
        latches.iter().map(|latch| format!("    reg {} = 1'b0;\n", latch.0)).collect();
    for block in
        [module.constants, module.conversions, registers].iter().filter(|block| !block.is_empty())
    {
        text += &format!("{block}\n");
    }
    for definition in definitions {
        text.extend(definition.comment.map(|comment| format!("    // {comment}\n")));
        let keyword = if definition.signal.is_some() { "assign" } else { "wire" };
        text += &format!("    {keyword} {} = {};\n", definition.name, definition.value);
    }
    let causes = [vec![was_broken], alarms, module.strays].concat();
    text += &format!("    assign assumption_broken = {};\n", causes.join("\n        || "));
    text += "\n    always @(posedge clk) begin\n        if (rst) begin\n";
    text.extend(latches.iter().map(|latch| format!("            {} <= 1'b0;\n", latch.0)));
    text += "        end else begin\n";
    text.extend(latches.iter().map(|(name, next)| format!("            {name} <= {next};\n")));
    text + "        end\n    end\nendmodule\n"
}
