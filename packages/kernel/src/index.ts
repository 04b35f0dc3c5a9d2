export { Budget, type Limits } from "./budget.ts";
export type { Cost, Profile, Reach, Score, Share, Tracker } from "./contracts/cost.ts";
export { compareScores } from "./contracts/cost.ts";
export type { Diagram, Json, JsonObject, Layout, Move, Traits, Undo } from "./contracts/diagram.ts";
export type { Fold, Graph, Leaf, NodeKind, Test } from "./contracts/graph.ts";
export { evaluateGraph, foldGraph, truthOf } from "./contracts/graph.ts";
export type {
  BuildOptions,
  CostContext,
  CostDefinition,
  Described,
  Family,
  OptionDeclaration,
  Plugin,
  Reader,
  ReadOptions,
  Settings,
  StartOrder,
  WriteOptions,
  Writer,
} from "./contracts/plugin.ts";
export type {
  Figures,
  Method,
  MethodOptions,
  SearchOptions,
  SearchResult,
} from "./contracts/search.ts";
export { checkScore, compareFigures, figuresOf, orderOf, prepareCost } from "./contracts/search.ts";
export type {
  Circuit,
  Latch,
  SavedDiagram,
  Specification,
  Table,
  TableRow,
} from "./contracts/specification.ts";
export { AND_GATE, XOR_GATE } from "./contracts/specification.ts";
export { type Edge, FALSE, type Level, TRUE, type Variable } from "./edge.ts";
export type { ErrorCode, Limit } from "./errors.ts";
export {
  hasCode,
  InputError,
  isLimitError,
  LimitError,
  PluginError,
  UsageError,
} from "./errors.ts";
export { Handle } from "./handle.ts";
export { createRandom, type Random } from "./random.ts";
export { MAX_DEPTH, Recursion, type Step } from "./recursion.ts";
export { collect, settle } from "./store/collect.ts";
export { ComputedTable } from "./store/computed-table.ts";
export { type Decomposition, isShannon, SHANNON } from "./store/decomposition.ts";
export { graphOf } from "./store/graph.ts";
export { HIGH, hashPair, LOW, offsetOf, REFERENCES, VARIABLE, withRoom } from "./store/node.ts";
export { Store } from "./store/store.ts";
export { linearStep, linearSwap, swap } from "./store/swap.ts";
export { type DiagramOptions, StoreDiagram } from "./store-diagram.ts";
