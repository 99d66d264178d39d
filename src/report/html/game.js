// The reader plays the system against the environment's winning strategy.
"use strict";
(() => {
  const SHOWN_STEPS = 16;
  const UNKNOWN = 0.5;
  const byId = (/** @type {string} */ id) => document.getElementById(id);
  const { opponent, moore, signals, core } = JSON.parse(byId("game-data").textContent);
  /** @type {{state: number, letter: boolean[], target: number}[]} */
  const history = [];

  /** @type {(tag: string, text: string, className?: string) => HTMLElement} */
  const element = (tag, text, className = "") =>
    Object.assign(document.createElement(tag), { textContent: text, className });

  /**
   * A letter of a BDD that agrees with the signals set in `fixed`, low where it has a choice.
   * @type {(node: number, fixed: boolean[], failed?: Set<number>) => boolean[] | undefined}
   */
  function complete(node, fixed, failed = new Set()) {
    if (node === 1) return signals.map((_, index) => fixed[index] ?? false);
    if (node === 0 || failed.has(node)) return undefined;
    const [signal, high, low] = opponent.nodes[node];
    for (const value of fixed[signal] === undefined ? [false, true] : [fixed[signal]]) {
      const letter = complete(value ? high : low, fixed, failed);
      if (letter) return Object.assign(letter, { [signal]: value });
    }
    failed.add(node);
    return undefined;
  }

  const currentState = () => history.at(-1)?.target ?? 0;

  /** The inputs that are set before the reader moves: none under Moore semantics. */
  function openingInputs() {
    if (moore) return [];
    const letter = complete(opponent.states[currentState()][0][0], []);
    return letter.map((value, index) => (signals[index].input ? value : undefined));
  }

  /**
   * The truth of a formula at each step: 0, 1, or UNKNOWN if the future decides. With a
   * `loopStart`, the future is the steps from there on, for ever.
   * @type {(formula: any[], letters: boolean[][], loopStart?: number) => number[]}
   */
  function truth([op, ...args], letters, loopStart) {
    if (op === "Const") return letters.map(() => Number(args[0]));
    if (op === "Signal") return letters.map((letter) => Number(letter[args[0]]));
    const values = args.map((arg) => truth(arg, letters, loopStart));
    const [a, b] = values;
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
    const until = (step, later) => max(b[step], min(a[step], later));
    return {
      Not: () => each((step) => 1 - a[step]),
      And: () => each((step) => min(...values.map((value) => value[step]))),
      Or: () => each((step) => max(...values.map((value) => value[step]))),
      Implies: () => each((step) => max(1 - a[step], b[step])),
      Iff: () => each((step) => max(min(a[step], b[step]), 1 - max(a[step], b[step]))),
      Next: () => each((step) => a[step + 1] ?? a[loopStart] ?? UNKNOWN),
      Eventually: () => backwards(0, (step, later) => max(a[step], later)),
      Always: () => backwards(1, (step, later) => min(a[step], later)),
      Until: () => backwards(0, until),
      WeakUntil: () => backwards(1, until),
      Release: () => backwards(1, (step, later) => min(b[step], max(a[step], later))),
    }[op]();
  }

  function verdict() {
    if (history.length === 0) return "";
    const letters = history.map((step) => step.letter);
    const broken = (loopStart) =>
      core
        .map(({ line, formula }, index) => truth(formula, letters, loopStart)[0] === 0 && `requirement ${index + 1} (line ${line})`)
        .filter(Boolean)
        .join(" and ");
    if (broken()) return `You have broken ${broken()}.`;
    const loopStart = history.findLastIndex((step) => step.state === currentState());
    if (loopStart < 0) return "";
    const loss = broken(loopStart) ? `break ${broken(loopStart)}` : "lose";
    return `The game is back where it was before step ${loopStart}. Repeat this for ever, and you ${loss}.`;
  }

  function drawHistory() {
    const first = Math.max(0, history.length - SHOWN_STEPS);
    const shown = history.slice(first);
    const head = element("tr", "");
    head.append(element("th", "step"), ...shown.map((_, index) => element("th", String(first + index))));
    const rows = signals.flatMap((signal, index) => {
      if (!signal.matters && !shown.some((step) => step.letter[index])) return [];
      const row = element("tr", "", signal.input ? "input" : "output");
      row.append(element("th", `${signal.input ? "in" : "out"} ${signal.name}`));
      shown.forEach(({ letter }, step) => {
        const edge = step > 0 && shown[step - 1].letter[index] !== letter[index] ? " edge" : "";
        const level = element("span", letter[index] ? "1" : "0", (letter[index] ? "high" : "low") + edge);
        row.appendChild(element("td", "")).append(level);
      });
      return [row];
    });
    byId("history").replaceChildren(...(shown.length ? [head, ...rows] : []));
  }

  function prompt() {
    if (!opponent.states[currentState()]) return "This page holds only the start of a very large strategy. Undo, or start again.";
    if (moore) return `Step ${history.length}: you move first.`;
    const high = openingInputs().flatMap((value, index) => (value ? [signals[index].name] : []));
    const move = high.length ? `raises only ${high.join(", ")}` : "keeps all inputs low";
    return `Step ${history.length}: the environment ${move}.`;
  }

  function draw() {
    byId("prompt").textContent = prompt();
    byId("status").textContent = verdict();
    drawHistory();
  }

  const boxes = signals.flatMap((signal, index) => {
    if (signal.input) return [];
    const box = Object.assign(element("input", ""), { type: "checkbox" });
    byId("outputs").appendChild(element("label", "", signal.matters ? "" : "quiet")).append(box, ` ${signal.name}`);
    return [{ box, index }];
  });

  byId("controls").addEventListener("submit", (event) => {
    event.preventDefault();
    const state = currentState();
    if (!opponent.states[state]) return;
    const fixed = openingInputs();
    boxes.forEach(({ box, index }) => (fixed[index] = box.checked));
    const [node, target] = opponent.states[state].find(([node]) => complete(node, fixed));
    history.push({ state, letter: complete(node, fixed), target });
    draw();
  });
  for (const [id, kept] of [["undo", -1], ["restart", 0]]) {
    byId(id).addEventListener("click", () => {
      history.splice(kept);
      draw();
    });
  }
  draw();
})();
