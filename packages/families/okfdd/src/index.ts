export { type Expansion, KRONECKER, type KroneckerType } from "./expansion.ts";
export { type KroneckerFamily, kroneckerFamily, okfdd, plugin } from "./family.ts";
export { type KroneckerOptions, Okfdd } from "./okfdd.ts";
export { reedMuller } from "./reed-muller.ts";
