/**
 * The nodes on the widest level: the cells in a row, where each level is laid out as one row.
 *
 * @param {{ row?: number }} options Up to `row` nodes fit anyway, so narrower levels gain nothing.
 * @returns {import("@dd/kernel").Cost<number>}
 */
export function widest({ row = 0 } = {}) {
  const widthsOf = (diagram) => diagram.inputs.map((_, level) => diagram.width(level));
  const most = (widths) => widths.reduce((a, b) => Math.max(a, b), row);
  return {
    name: "widest",
    measure: (diagram) => most(widthsOf(diagram)),
    track(diagram) {
      const widths = widthsOf(diagram);
      return {
        value: () => most(widths),
        after(level) {
          widths[level] = diagram.width(level);
          widths[level + 1] = diagram.width(level + 1);
        },
        // The levels that a variable leaves behind stay as they are.
        bound: (level, direction) =>
          most(direction === "down" ? widths.slice(0, level) : widths.slice(level + 1)),
      };
    },
  };
}

/** @type {import("@dd/kernel").Plugin} */
export const plugin = {
  name: "dd-cost-widest",
  costs: [
    {
      name: "widest",
      summary: "Nodes on the widest level",
      options: { row: { type: "integer", min: 0, default: 0, summary: "Nodes that fit anyway" } },
      create: ({ settings }) => widest({ row: settings.row }),
    },
  ],
};
