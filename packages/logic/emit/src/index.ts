export { writeBlif } from "./netlist/blif.ts";
export { writeOrder } from "./netlist/order.ts";
export { plugin } from "./plugin.ts";
