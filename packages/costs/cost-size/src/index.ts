export { plugin, size } from "./size.ts";
