export { writeC } from "./code/c.ts";
export { writeJavaScript, writeTypeScript } from "./code/javascript.ts";
export { writeBlif } from "./netlist/blif.ts";
export { writeOrder } from "./netlist/order.ts";
export { writeDot } from "./picture/dot.ts";
export { writeHtml } from "./picture/html.ts";
export { writeSvg } from "./picture/svg.ts";
export { plugin } from "./plugin.ts";
