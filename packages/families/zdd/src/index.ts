export { plugin, zdd } from "./family.ts";
export type { SetFamily } from "./set-family.ts";
export type { Zdd } from "./zdd.ts";
