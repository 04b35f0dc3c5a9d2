// Loads each named package both ways. It must export the same names and change nothing else.
import { deepEqual, ok } from "node:assert/strict";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const builtIns = [
  Object,
  Array,
  Function,
  String,
  Number,
  BigInt,
  Symbol,
  Map,
  Set,
  Promise,
  Error,
];
const shared = [globalThis, Math, JSON, ...builtIns.flatMap((type) => [type, type.prototype])];

function surroundings() {
  const properties = shared.map((object) => Reflect.ownKeys(object).map(String));
  const timers = process.getActiveResourcesInfo().filter((kind) => kind === "Timeout");
  return { properties, timers, listeners: process.eventNames().map(String) };
}

const before = surroundings();
for (const name of process.argv.slice(2)) {
  const imported = Object.keys(await import(name)).sort();
  ok(imported.length > 0, `${name} exports nothing`);
  deepEqual(Object.keys(require(name)).sort(), imported, `${name} differs under require`);
  deepEqual(surroundings(), before, `${name} has a side effect`);
}
