// Runs the controller's circuit on the inputs that the reader chooses.
"use strict";
(() => {
  const { controller, steps } = JSON.parse(document.getElementById("game-data").textContent);
  const { variables, signals, latches, gates, assumptions, moore } = controller;
  const inputs = variables.filter((variable) => variable.input);
  const outputs = variables.filter((variable) => !variable.input);
  const byId = (id) => document.getElementById(id);
  const RANDOM_ATTEMPTS = 300;
  const MOST_NOTICES = 5;

  function element(parent, tag, text = "", className = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
  }

  // A value is a number for a Boolean or an integer, and a position for an enum.
  function encode(variable, value, letter) {
    const code = variable.type === "enum" ? variable.values[value].codes[0] : null;
    const number = value - (variable.low ?? 0);
    variable.bits.forEach((bit, place) => {
      letter[bit] = code ? code[place] === true : Math.floor(number / 2 ** place) % 2 === 1;
    });
  }

  function shown(variable, letter) {
    const bits = variable.bits.map((bit) => letter[bit]);
    if (variable.type !== "enum") {
      return String(bits.reduce((sum, bit, place) => sum + bit * 2 ** place, variable.low ?? 0));
    }
    const fits = (code) => code.every((wanted, place) => wanted === null || wanted === bits[place]);
    return variable.values.find((value) => value.codes.some(fits))?.name ?? bits.map(Number).join("");
  }

  const history = [];
  const firstBreach = () => history.findIndex((step) => step.broken.length > 0);

  // The step that these inputs would make next.
  function evaluate(letter) {
    const state = history.at(-1)?.state ?? latches.map(() => false);
    const nodes = [false, ...signals.map((_, index) => letter[index] === true), ...state];
    const valueOf = (literal) => nodes[literal >> 1] !== ((literal & 1) === 1);
    for (const [left, right] of gates) nodes.push(valueOf(left) && valueOf(right));
    const isFirst = firstBreach() < 0;
    const broken = assumptions.filter((one) => valueOf(one.fails) && (isFirst || one.outlasts_a_breach));
    return { letter: signals.map(valueOf), state: latches.map(valueOf), broken };
  }

  const fields = inputs.map((variable) => {
    const label = element(byId("inputs"), "label");
    const field = document.createElement(variable.type === "enum" ? "select" : "input");
    if (variable.type === "boolean") {
      field.type = "checkbox";
      label.append(field, ` ${variable.spelling}`);
      return field;
    }
    if (variable.type === "integer") {
      const { low, high } = variable;
      Object.assign(field, { type: "number", min: low, max: high, step: 1, value: low, required: true });
    } else {
      variable.values.forEach((value, position) => field.add(new Option(value.name, position)));
    }
    label.append(`${variable.spelling} `, field);
    return field;
  });

  function letterOf(values) {
    const letter = [];
    inputs.forEach((variable, index) => encode(variable, values[index], letter));
    return letter;
  }

  const chosen = () => fields.map((field) => Number(field.type === "checkbox" ? field.checked : field.value));

  function randomValue(variable) {
    const count = { boolean: 2, enum: variable.values?.length }[variable.type] ?? variable.high - variable.low + 1;
    return (variable.low ?? 0) + Math.floor(Math.random() * count);
  }

  // Changes one input at a time, and keeps a change unless it breaks more assumptions in this step.
  function chooseAtRandom() {
    let values = inputs.map(randomValue);
    const faults = (candidate) => evaluate(letterOf(candidate)).broken.length;
    for (let attempt = 0; attempt < RANDOM_ATTEMPTS && inputs.length > 0 && faults(values) > 0; attempt++) {
      const index = Math.floor(Math.random() * inputs.length);
      const changed = values.with(index, randomValue(inputs[index]));
      if (faults(changed) <= faults(values)) values = changed;
    }
    fields.forEach((field, index) => {
      if (field.type === "checkbox") field.checked = values[index] === 1;
      else field.value = values[index];
    });
  }

  function drawHistory() {
    const table = byId("history");
    table.replaceChildren();
    if (history.length === 0) return;
    const head = element(table, "tr");
    element(head, "th", "step").scope = "col";
    history.forEach((step, time) => (element(head, "th", time, step.broken.length > 0 ? "fatal" : "").scope = "col"));
    for (const variable of moore ? [...outputs, ...inputs] : [...inputs, ...outputs]) {
      const row = element(table, "tr", "", variable.input ? "input" : "output");
      element(row, "th", `${variable.input ? "in" : "out"} ${variable.spelling}`).scope = "row";
      const levels = history.map((step) => shown(variable, step.letter));
      levels.forEach((level, time) => {
        const shape = variable.type !== "boolean" ? "value" : level === "1" ? "high" : "low";
        element(element(row, "td"), "span", level, time > 0 && level !== levels[time - 1] ? `${shape} edge` : shape);
      });
    }
    table.parentElement.scrollLeft = table.parentElement.scrollWidth;
  }

  function drawStatus() {
    const status = byId("status");
    const breaches = history.flatMap((step, time) => step.broken.map((assumption) => ({ time, assumption })));
    status.replaceChildren();
    status.className = breaches.length === 0 ? "kept" : "";
    document.querySelectorAll(".source .broken").forEach((line) => line.classList.remove("broken"));
    for (const { time, assumption } of breaches.slice(0, MOST_NOTICES)) {
      const notice = element(status, "p", `Step ${time} breaks `);
      const place = element(notice, assumption.line ? "a" : "span", assumption.text);
      if (assumption.line) place.href = `#line-${assumption.line}`;
      byId(`line-${assumption.line}`)?.classList.add("broken");
    }
    if (breaches.length > 0) {
      element(status, "p", `From step ${firstBreach()} on, the controller need not keep its guarantees.`);
    } else if (history.length > 0 && assumptions.length > 0) {
      element(status, "p", "No safety assumption has failed so far.");
    }
  }

  function draw() {
    // A Moore controller has chosen its outputs before the reader chooses the inputs.
    const next = evaluate([]).letter;
    const lead = outputs.map((variable) => `${variable.spelling} = ${shown(variable, next)}`).join(", ");
    byId("prompt").textContent = `Step ${history.length}.${moore && lead ? ` The controller sets ${lead}.` : ""}`;
    byId("undo").disabled = byId("restart").disabled = history.length === 0;
    drawStatus();
    drawHistory();
  }

  function act(id, type, action) {
    byId(id).addEventListener(type, (event) => {
      event.preventDefault();
      action();
      draw();
      if (byId(id).disabled) byId("step").focus();
    });
  }

  act("controls", "submit", () => history.push(evaluate(letterOf(chosen()))));
  act("random", "click", chooseAtRandom);
  act("undo", "click", () => history.pop());
  act("restart", "click", () => history.splice(0));
  // Enter submits a form from a box, but not from a list.
  byId("inputs").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.tagName === "SELECT") {
      event.preventDefault();
      byId("controls").requestSubmit();
    }
  });
  steps.forEach((letter) => history.push(evaluate(letter)));
  draw();
})();
