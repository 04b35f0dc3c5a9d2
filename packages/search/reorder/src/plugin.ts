import type {
  Diagram,
  Method,
  OptionDeclaration,
  Plugin,
  SearchOptions,
  SearchResult,
} from "@dd/kernel";
import { anneal } from "./annealing.ts";
import { genetic } from "./genetic.ts";
import { blockSift, groupSift, symmetricSift } from "./group-sifting.ts";
import { iteratedSift } from "./iterated.ts";
import { sift } from "./sift.ts";
import { exactWindows, permuteWindows } from "./windows.ts";

const OPTIONS = {
  growth: { type: "number", summary: "How far a variable's trip may swell the diagram", min: 1 },
  width: { type: "integer", summary: "The levels in a window or a block", min: 2 },
  temperature: {
    type: "number",
    summary: "The first temperature, as a share of the cost",
    min: 1e-9,
    default: 0.02,
  },
  passes: { type: "integer", summary: "The length of annealing, in passes", min: 1, default: 200 },
  rounds: { type: "integer", summary: "Stop after so many without gain", min: 0, default: 100 },
  population: { type: "integer", summary: "The orders that breed", min: 2, default: 12 },
} satisfies Record<string, OptionDeclaration>;

type Search = (diagram: Diagram, options: SearchOptions & { converge?: boolean }) => SearchResult;

function method(
  name: string,
  summary: string,
  search: Search,
  ...keys: (keyof typeof OPTIONS)[]
): Method {
  return {
    name,
    summary,
    options: Object.fromEntries(keys.map((key) => [key, OPTIONS[key]])),
    run(diagram, options) {
      const chosen = Object.fromEntries(keys.map((key) => [key, options.settings?.[key]]));
      return search(diagram, { ...options, ...chosen, converge: name !== "sift" });
    },
  };
}

export const plugin: Plugin = /* @__PURE__ */ (() => ({
  name: "@dd/reorder",
  methods: [
    method("sift", "One pass of sifting", sift, "growth"),
    method("sift-converge", "Sifting until a pass gains nothing", sift, "growth"),
    method("symmetric-sift", "Sifting with symmetric variables together", symmetricSift, "growth"),
    method("group-sift", "Sifting with nearly symmetric variables together", groupSift, "growth"),
    method("block-sift", "Sifting of every run of adjacent levels", blockSift, "growth", "width"),
    method("window", "Every order of each window of levels", permuteWindows, "width"),
    method("exact-window", "The best order of each wide window", exactWindows, "width"),
    method("anneal", "Simulated annealing", anneal, "temperature", "passes"),
    method("genetic", "A genetic search over sifted orders", genetic, "population", "rounds"),
    method("iterated-sift", "Sifting again from disturbed orders", iteratedSift, "rounds"),
  ],
}))();
