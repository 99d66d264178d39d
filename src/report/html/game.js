// The reader plays the system against the environment's winning strategy, in each conflict.
"use strict";
for (const game of document.querySelectorAll(".game")) {
  const SHOWN_STEPS = 16;
  const UNKNOWN = 0.5;
  const part = (/** @type {string} */ name) => game.querySelector(`.${name}`);
  const { opponent, moore, signalCount, variables, rules, gates } = JSON.parse(part("game-data").textContent);
  /** @typedef {{state: number, registers: boolean[]}} Position */
  /** @type {{from: Position, letter: boolean[], to: Position}[]} */
  const history = [];
  /** Whether the last outputs that were tried leave a monitor or a counter with no value. */
  let isStuck = false;

  /** @type {(tag: string, text: string, className?: string) => HTMLElement} */
  const element = (tag, text, className = "") =>
    Object.assign(document.createElement(tag), { textContent: text, className });

  /**
   * Values that satisfy a BDD and agree with those set in `fixed`, low where there is a choice.
   * @type {(node: number, fixed: boolean[], failed?: Set<number>) => boolean[] | undefined}
   */
  function complete(node, fixed, failed = new Set()) {
    if (node === 1) return Array.from({ length: signalCount + 2 * opponent.registers.length }, (_, index) => fixed[index] ?? false);
    if (node === 0 || failed.has(node)) return undefined;
    const [bit, high, low] = opponent.nodes[node];
    for (const value of fixed[bit] === undefined ? [false, true] : [fixed[bit]]) {
      const bits = complete(value ? high : low, fixed, failed);
      if (bits) return Object.assign(bits, { [bit]: value });
    }
    failed.add(node);
    return undefined;
  }

  /** @type {() => Position} */
  const position = () => history.at(-1)?.to ?? { state: 0, registers: opponent.registers.map(() => false) };

  /** What is set before the reader moves: the registers, and under Mealy semantics the inputs. */
  function opening() {
    const { state, registers } = position();
    const fixed = [...Array(signalCount), ...registers];
    const bits = moore ? undefined : opponent.states[state].map(([node]) => complete(node, fixed)).find(Boolean);
    for (const variable of variables.filter(({ input }) => input && bits)) {
      for (const bit of variable.bits) fixed[bit] = bits[bit];
    }
    return fixed;
  }

  /** @type {(variable: any, letter: boolean[]) => string} */
  function valueOf({ bits, domain }, letter) {
    const own = bits.map((bit) => letter[bit]);
    const fits = (pattern) => pattern.every((wanted, index) => wanted === null || wanted === own[index]);
    if (domain?.values) return domain.values.find(([, patterns]) => patterns.some(fits))?.[0] ?? own.map(Number).join("");
    return String((domain?.low ?? 0) + own.reduce((sum, bit, index) => sum + bit * 2 ** index, 0));
  }

  /**
   * The truth of each gate at each step: 0, 1, or UNKNOWN if the future decides. With a
   * `loopStart`, the future is the steps from there on, for ever.
   * @type {(letters: boolean[][], loopStart?: number) => number[][]}
   */
  function truths(letters, loopStart) {
    const { min, max } = Math;
    const each = (at) => letters.map((_, step) => at(step));
    const backwards = (atInfinity, at) => {
      const result = [];
      let later = loopStart === undefined ? UNKNOWN : atInfinity;
      for (const first of [loopStart ?? letters.length, 0]) {
        for (let step = letters.length - 1; step >= first; step--) result[step] = later = at(step, later);
      }
      return result;
    };
    const all = [];
    for (const [op, ...args] of gates) {
      const values = args.map((arg) => all[arg]);
      const [a, b] = values;
      const until = (step, later) => max(b[step], min(a[step], later));
      all.push({
        Const: () => each(() => Number(args[0])),
        Signal: () => each((step) => Number(letters[step][args[0]])),
        Not: () => each((step) => 1 - a[step]),
        And: () => each((step) => values.reduce((least, value) => min(least, value[step]), 1)),
        Or: () => each((step) => values.reduce((most, value) => max(most, value[step]), 0)),
        Implies: () => each((step) => max(1 - a[step], b[step])),
        Iff: () => each((step) => max(min(a[step], b[step]), 1 - max(a[step], b[step]))),
        Next: () => each((step) => a[step + 1] ?? a[loopStart] ?? UNKNOWN),
        Eventually: () => backwards(0, (step, later) => max(a[step], later)),
        Always: () => backwards(1, (step, later) => min(a[step], later)),
        Until: () => backwards(0, until),
        WeakUntil: () => backwards(1, until),
        Release: () => backwards(1, (step, later) => min(b[step], max(a[step], later))),
      }[op]());
    }
    return all;
  }

  /** The lines of the conflict that the play breaks, in words. */
  function broken(/** @type {number | undefined} */ loopStart) {
    const truth = truths(history.map((step) => step.letter), loopStart);
    const lines = rules.filter(({ gate }) => truth[gate][0] === 0).map(({ line }) => `line ${line}`);
    return [...new Set(lines)].join(" and ");
  }

  function loss() {
    if (isStuck) return "These outputs leave a monitor or a counter with no value that it may take.";
    return history.length && broken() ? `You have broken ${broken()}.` : "";
  }

  function loopWarning() {
    const loopStart = history.findLastIndex((step) => JSON.stringify(step.from) === JSON.stringify(position()));
    if (loopStart < 0) return "";
    const outcome = broken(loopStart) ? `break ${broken(loopStart)}` : "lose";
    return `The game is back where it was before step ${loopStart}. Repeat this for ever, and you ${outcome}.`;
  }

  function drawHistory() {
    const first = Math.max(0, history.length - SHOWN_STEPS);
    const shown = history.slice(first);
    const head = element("tr", "");
    head.append(element("th", "step"), ...shown.map((_, index) => element("th", String(first + index))));
    const rows = variables.flatMap((variable) => {
      if (!variable.matters && !shown.some(({ letter }) => variable.bits.some((bit) => letter[bit]))) return [];
      const row = element("tr", "", variable.input ? "input" : "output");
      row.append(element("th", `${variable.input ? "in" : "out"} ${variable.name}`));
      shown.map(({ letter }) => valueOf(variable, letter)).forEach((value, step, values) => {
        const level = variable.domain ? "value" : value === "1" ? "high" : "low";
        row.appendChild(element("td", "")).append(element("span", value, level + (step > 0 && values[step - 1] !== value ? " edge" : "")));
      });
      return [row];
    });
    const table = element("table", "", "timing");
    table.append(...(shown.length ? [head, ...rows] : []));
    showTiming(part("history"), table);
  }

  function prompt() {
    if (loss()) return "You have lost. Undo, or start again.";
    if (!opponent.states[position().state]) return "This page holds only the start of a very large strategy. Undo, or start again.";
    if (moore) return `Step ${history.length}: you move first.`;
    const letter = opening();
    const inputs = variables.filter(({ input }) => input);
    const high = inputs.filter(({ domain, bits }) => !domain && letter[bits[0]]).map(({ name }) => name);
    const moves = inputs.filter(({ domain }) => domain).map((variable) => `sets ${variable.name} to ${valueOf(variable, letter)}`);
    if (high.length) moves.push(`raises only ${high.join(", ")}`);
    else if (moves.length < inputs.length || !moves.length) moves.push(`keeps all ${moves.length ? "other " : ""}inputs low`);
    return `Step ${history.length}: the environment ${moves.join(", and ")}.`;
  }

  function draw() {
    part("prompt").textContent = prompt();
    part("status").textContent = loss() || loopWarning();
    part("step").disabled = Boolean(loss()) || !opponent.states[position().state];
    drawHistory();
  }

  /** A field for an output, and a function that gives its bits. */
  function control({ domain, bits }) {
    if (!domain) {
      const box = Object.assign(element("input", ""), { type: "checkbox" });
      return [box, () => [box.checked]];
    }
    if (domain.values) {
      const list = element("select", "");
      list.append(...domain.values.map(([name]) => element("option", name)));
      return [list, () => domain.values[list.selectedIndex][1][0].map(Boolean)];
    }
    const field = Object.assign(element("input", ""), { type: "number", min: domain.low, max: domain.high, value: domain.low, required: true });
    return [field, () => bits.map((_, index) => Math.floor((field.value - domain.low) / 2 ** index) % 2 === 1)];
  }

  const outputs = variables.filter(({ input }) => !input).map((variable) => {
    const [field, read] = control(variable);
    const label = part("outputs").appendChild(element("label", "", variable.matters ? "" : "quiet"));
    label.append(...(variable.domain ? [`${variable.name} `, field] : [field, ` ${variable.name}`]));
    part("greyed").hidden &&= variable.matters;
    return { variable, read };
  });

  part("controls").addEventListener("submit", (event) => {
    event.preventDefault();
    if (part("step").disabled) return;
    const [from, fixed] = [position(), opening()];
    for (const { variable, read } of outputs) read().forEach((value, index) => (fixed[variable.bits[index]] = value));
    const edge = opponent.states[from.state].find(([node]) => complete(node, fixed));
    isStuck = !edge;
    if (edge) {
      const bits = complete(edge[0], fixed);
      const registers = opponent.registers.map((signal, index, all) => bits[signal ?? signalCount + all.length + index]);
      history.push({ from, letter: bits.slice(0, signalCount), to: { state: edge[1], registers } });
    }
    draw();
  });
  for (const [name, kept] of [["undo", -1], ["restart", 0]]) {
    part(name).addEventListener("click", () => {
      if (!isStuck || kept === 0) history.splice(kept);
      isStuck = false;
      draw();
    });
  }
  draw();
}
