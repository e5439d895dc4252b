
// What is selected. The node is also the last move made, so the parse stack follows it.
const chosen = { statement: undefined, node: -1, code: undefined, rule: undefined };

const plural = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const totals = t => `${plural(t.size, "byte")}, cost ${t.cost.toLocaleString("en")}`;
const symbol = node => [node.symbol, span("value", node.affixes ? `(${node.affixes.join(", ")})` : "")];

function drawHeading(item, row) {
  row.classList.add("heading");
  row.append(item.heading);
}

function drawSource(item, row) {
  if (item.heading !== undefined) return drawHeading(item, row);
  row.classList.toggle("chosen", item === sourceRows[chosen.statement?.sourceRow]);
  row.classList.toggle("idle", !item.statement);
  row.append(span("number", item.number), item.text);
}

function drawIR(item, row) {
  if (item.heading) return drawHeading(item, row);
  const isChosen = item.statement === chosen.statement, node = isChosen && item.statement.nodes[chosen.node];
  row.classList.add(isChosen ? "chosen" : item.statement.sourceRow === chosen.statement.sourceRow ? "related" : "plain");
  row.append(" ", span("faint", item.words.length > 0 ? "" : item.statement.role));
  const most = 500;
  item.words.slice(0, most).forEach((word, i) => {
    const token = item.first + i, covered = node && node.first <= token && token < node.end;
    const element = span(covered ? "covered" : "", word);
    element.dataset.token = token;
    row.append(element, span(covered && token + 1 < node.end && i + 1 < item.words.length ? "covered" : "", " "));
  });
  if (item.words.length > most) row.append("…");
}

function drawNode(item, row) {
  const node = chosen.statement.nodes[item.node], guide = span("guide");
  guide.style.width = `${2 * Math.min(item.depth, 60)}ch`;
  row.classList.toggle("chosen", item.node === chosen.node);
  row.classList.toggle("idle", !node.rule);
  row.append(guide, span("", ...symbol(node)), span("aside name", node.rule ?? ""));
}

function drawCode(item, row) {
  if (item.heading) {
    drawHeading(item, row);
    return row.append(span("aside faint", totals(item.totals)));
  }
  const { code, statement } = item;
  if (statement === chosen.statement) {
    row.classList.add(code === chosen.code || code.node >= 0 && code.node === chosen.node ? "chosen" : "related");
  }
  if (code.role === "label") return row.append(code.text);
  const [name, ...operands] = code.text.replaceAll("\n", "; ").split(/\s+/);
  const cause = code.role === "matched" ? span("aside name", code.rule) : span("aside value", code.role);
  row.append(`  ${name.padEnd(5)} ${operands.join(" ")}`, cause, span("faint", `${String(code.size).padStart(3)}${String(code.cost).padStart(3)}`));
}

const mostFired = report.rules.reduce((most, rule) => Math.max(most, rule.fired), 1);

function drawCoverage(rule, row) {
  const bar = span("bar aside");
  bar.style.cssText = `padding: 0; width: ${60 * Math.log1p(rule.fired) / Math.log1p(mostFired)}px`;
  row.classList.toggle("chosen", rule === chosen.rule);
  row.classList.toggle("idle", rule.fired === 0);
  row.append(span("number", rule.line), rule.name, bar, String(rule.fired || "–").padStart(String(mostFired).length));
}

const source = new List("source", drawSource, item => item.statement && select(item.statement));
const ir = new List("ir", drawIR, ({ statement }, target) => {
  const token = Number(target?.dataset.token), shift = statement.nodes.findIndex(node => !node.rule && node.first === token);
  select(statement, shift < 0 ? rootOf(statement) : Math.max(shift, parentOf(statement, shift)));
});
const tree = new List("tree", drawNode, item => select(chosen.statement, item.node));
const assembly = new List("assembly", drawCode, ({ statement, code }) => select(statement, code?.node >= 0 ? code.node : rootOf(statement), code));
const coverage = new List("coverage", drawCoverage, rule => {
  Object.assign(chosen, { rule, code: undefined });
  showRule();
});

function select(statement, node = rootOf(statement), code = undefined) {
  if (statement !== chosen.statement) tree.items = treeRows(statement);
  Object.assign(chosen, { statement, node, code, rule: ruleAt(statement, node) });
  const emitted = statement.code.findIndex(c => code ? c === code : c.node === node);
  source.moveTo(statement.sourceRow);
  ir.moveTo(statement.irRow);
  tree.moveTo(tree.items.findIndex(row => row.node === node));
  assembly.moveTo(Math.min(statement.assemblyRow + Math.max(emitted, 0), assemblyRows.length - 1));
  coverage.moveTo(coverage.items.indexOf(chosen.rule));
  byId("statement-totals").textContent = totals(statement);
  showParse();
  showRule();
}

// step makes or takes back one move, and passes from one statement to the next.
function step(direction) {
  const { statement } = chosen, node = chosen.node + direction;
  if (!statement) return;
  if (node >= -1 && node <= rootOf(statement)) return select(statement, node);
  const neighbour = statements[statements.indexOf(statement) + direction];
  if (neighbour) select(neighbour, direction > 0 ? -1 : rootOf(neighbour));
}

function describeMove(node) {
  return node.rule ? ["reduce to ", ...symbol(node), " by ", span("name", node.rule)] : ["shift ", ...symbol(node)];
}

function describeTest(test) {
  const values = test.arguments?.map(a => `${a.name} = ${a.value}`).join(", ");
  return el("p", "test", test.holds ? span("good", "✓ ") : span("bad", "✗ "), span("name", test.rule), ": ", test.predicate,
    span("value", values ? `  ${values}` : ""));
}

function showParse() {
  const { statement, node } = chosen, { nodes } = statement, shown = 40;
  Object.assign(byId("step"), { max: nodes.length, value: node + 1 });
  byId("step-count").textContent = `${node + 1} of ${plural(nodes.length, "move")}`;
  if (nodes.length === 0) return byId("parse").replaceChildren(el("p", "faint", `The ${statement.role} is not matched.`));
  const stack = stackAfter(statement, node), input = statement.ir.flat().slice(nodes[node]?.end ?? 0);
  const tests = statement.tests.filter(test => test.before === node + 1);
  byId("parse").replaceChildren(
    el("div", "stack", stack.length > shown ? "…" : "",
      ...stack.slice(-shown).map(n => span(n === node ? "symbol top" : "symbol", ...symbol(nodes[n]))),
      span("faint", `• ${input.slice(0, shown).join(" ")}${input.length > shown ? " …" : ""}`)),
    ...tests.map(describeTest),
    nodes[node + 1] ? el("p", "", span("faint", "next: "), ...describeMove(nodes[node + 1])) : "");
}

function describeMiss(miss) {
  const button = el("button", "miss", span("faint", `${miss.file}:${miss.line}  `), miss.ir.slice(0, 200));
  for (let m = miss; m; m = m.because) button.append("\n", span("name", m === miss ? "" : `${m.rule}: `), span("bad", m.message));
  button.addEventListener("click", () => {
    const { rule } = chosen;
    select(statementOf(miss), miss.node);
    chosen.rule = rule;
    coverage.moveTo(coverage.items.indexOf(rule));
    showRule();
    byId("rule").focus();
  });
  return button;
}

function showRule() {
  const { rule, code } = chosen, parts = [];
  byId("rule-place").textContent = rule ? `${rule.name} · ${rule.included ?? report.description}:${rule.line} · fired ${plural(rule.fired, "time")}` : "";
  byId("next-use").disabled = !rule?.fired;
  if (rule) parts.push(el("pre", "", rule.text));
  if (code?.line) {
    const role = code.role === "matched" ? "" : ` (${code.role})`;
    const file = report.included ? ` of ${code.included ?? report.description}` : "", lines = code.included ? report.included[code.included] : report.lines;
    parts.push(el("h3", "", `Emitted on line ${code.line}${file}${role}`), el("pre", "", lines[code.line - 1].trim()));
  }
  if (rule?.misses) parts.push(el("h3", "", "Closest misses"), ...rule.misses.map(describeMiss));
  else if (rule?.fired === 0) parts.push(el("p", "faint", "It was never in play."));
  byId("rule").replaceChildren(...parts);
}

function filterRules() {
  const text = byId("filter").value.trim().toLowerCase(), unused = byId("unused").checked;
  coverage.items = report.rules.filter(rule => rule.name.toLowerCase().includes(text) && !(unused && rule.fired));
  coverage.moveTo(coverage.items.indexOf(chosen.rule));
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function pressKey(event) {
  if (event.target.matches("input:not([type=checkbox])") || event.altKey || event.ctrlKey || event.metaKey || event.key !== "/" && event.shiftKey) return;
  const action = { ArrowLeft: () => step(-1), ArrowRight: () => step(1), "/": () => byId("filter").select() }[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

function start() {
  document.addEventListener("keydown", pressKey);
  byId("theme").addEventListener("click", switchTheme);
  byId("back").addEventListener("click", () => step(-1));
  byId("forward").addEventListener("click", () => step(1));
  byId("step").addEventListener("input", event => chosen.statement && select(chosen.statement, event.target.valueAsNumber - 1));
  byId("next-use").addEventListener("click", () => select(...nextUse(chosen.rule, chosen.statement, chosen.node)));
  byId("unused").addEventListener("change", filterRules);
  byId("filter").addEventListener("input", filterRules);
  byId("filter").addEventListener("keydown", event => {
    if (event.key !== "Enter" && event.key !== "ArrowDown" || coverage.items.length === 0) return;
    event.preventDefault();
    coverage.box.focus();
    coverage.pick(0);
  });

  const matched = statements.filter(s => s.role === "matched");
  byId("totals").textContent = `${plural(matched.length, "statement")}, ${totals(report)}`;
  byId("coverage-count").textContent = `${report.rules.filter(rule => rule.fired).length} of ${report.rules.length}`;
  source.items = sourceRows;
  ir.items = irRows;
  assembly.items = assemblyRows;
  filterRules();
  if (statements.length > 0) select(matched[0] ?? statements[0]);
}

start();
