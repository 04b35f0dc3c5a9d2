// Checks that each package.json names just what its sources import, and the root's what ships.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { packages, root } from "./workspace.mjs";

/** `ddopt` lends these to a plugin that is a lone file, so it needs them without importing them. */
const LENT = ["@dd/cost-size", "@dd/exact", "@dd/reorder", "@dd/robdd", "@dd/static-order"];

function specifiersIn(file) {
  const found = [];
  function visit(node) {
    const isDynamic =
      ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const specifier = isDynamic ? node.arguments[0] : node.moduleSpecifier;
    if (specifier && ts.isStringLiteral(specifier)) found.push(specifier.text);
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest));
  return found;
}

function importsOf(folder) {
  return readdirSync(join(folder, "src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => specifiersIn(join(folder, "src", name)))
    .filter((specifier) => !/^(\.|node:)/.test(specifier))
    .map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]);
}

function compare(owner, declared, needed) {
  const lacking = (names, others) => [...new Set(names)].filter((name) => !others.includes(name));
  return [
    ...lacking(needed, declared).map((name) => `${owner} needs ${name}`),
    ...lacking(declared, needed).map((name) => `${owner} does not need ${name}`),
  ];
}

function packageProblems({ folder, manifest }) {
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const extra = manifest.name === "@dd/cli" ? [...LENT, ...bundledImports(declared)] : [];
  return compare(manifest.name, declared, [...importsOf(folder), ...extra]);
}

/** `ddopt` has our packages bundled in, so it imports whatever else they do. */
function bundledImports(names) {
  return packages
    .filter(({ manifest }) => names.includes(manifest.name))
    .flatMap(({ folder }) => importsOf(folder))
    .filter((name) => !name.startsWith("@dd/"));
}

/** An install from git has only the root's dependencies to draw on. */
function rootProblems() {
  const foreign = ({ dependencies = {} }) =>
    Object.entries(dependencies)
      .filter(([name]) => !name.startsWith("@dd/"))
      .map(([name, range]) => `${name}@${range}`);
  const declared = foreign(JSON.parse(readFileSync(join(root, "package.json"), "utf8")));
  const needed = packages.flatMap(({ manifest }) => foreign(manifest));
  return compare("The root package.json", declared, needed);
}

const problems = [...packages.flatMap(packageProblems), ...rootProblems()];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
