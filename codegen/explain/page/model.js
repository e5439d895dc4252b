
// The report is that of `--format json --trace`, with the text of its files. Here it becomes rows.
const report = JSON.parse(byId("data").textContent);
const statements = report.functions.flatMap(f => f.statements);
const rules = new Map(report.rules.map(rule => [rule.name, rule]));

const sourceRows = [], irRows = [], assemblyRows = [];
const firstRowOf = new Map(); // by file

for (const file of report.sources) {
  firstRowOf.set(file.name, sourceRows.length);
  sourceRows.push({ heading: file.name });
  file.lines.forEach((text, i) => sourceRows.push({ text, number: i + 1 }));
}

for (const f of report.functions) {
  const heading = { heading: f.name, totals: f, statement: f.statements[0] };
  irRows.push(heading);
  assemblyRows.push(heading);
  f.statements.forEach(addStatement);
}

function addStatement(statement) {
  for (const list of ["ir", "nodes", "tests", "code"]) statement[list] ??= [];
  statement.sourceRow = firstRowOf.has(statement.file) ? firstRowOf.get(statement.file) + statement.line : -1;
  const line = sourceRows[statement.sourceRow];
  if (line && (!line.statement || line.statement.role !== "matched" && statement.role === "matched")) line.statement = statement;

  statement.irRow = irRows.length;
  let first = 0;
  for (const words of statement.ir) {
    irRows.push({ statement, words, first });
    first += words.length;
  }
  if (statement.ir.length === 0) irRows.push({ statement, words: [] });

  statement.assemblyRow = assemblyRows.length;
  for (const code of statement.code) assemblyRows.push({ statement, code });
}

const rootOf = statement => statement.nodes.length - 1;
const parentOf = (statement, node) => statement.nodes.findIndex(parent => parent.children?.includes(node));

// stackAfter returns the nodes on the parse stack once a node has been pushed.
function stackAfter(statement, last) {
  const stack = [];
  for (let node = 0; node <= last; node++) {
    stack.length -= statement.nodes[node].children?.length ?? 0;
    stack.push(node);
  }
  return stack;
}

// treeRows lists a derivation from the top. It does not recur, as a tree may be very deep.
function treeRows(statement) {
  const rows = [], todo = stackAfter(statement, rootOf(statement)).reverse().map(node => ({ node, depth: 0 }));
  while (todo.length > 0) {
    const row = todo.pop();
    rows.push(row);
    for (const node of statement.nodes[row.node].children?.toReversed() ?? []) todo.push({ node, depth: row.depth + 1 });
  }
  return rows;
}

// ruleAt returns the rule that made a node or, for a token, the rule that took it.
function ruleAt(statement, node) {
  return rules.get(statement.nodes[node]?.rule) ?? rules.get(statement.nodes[parentOf(statement, node)]?.rule);
}

// nextUse finds a rule's next node after the given one, going round from the end to the start.
function nextUse(rule, statement, after) {
  const start = statements.indexOf(statement);
  for (let i = 0; i <= statements.length; i++) {
    const candidate = statements[(start + i) % statements.length];
    const node = candidate.nodes.findIndex((n, index) => n.rule === rule.name && (i > 0 || index > after));
    if (node >= 0) return [candidate, node];
  }
}

function statementOf(miss) {
  return statements.find(s => s.function === miss.function && s.line === miss.line && s.ir.map(words => words.join(" ")).join("; ") === miss.ir);
}
