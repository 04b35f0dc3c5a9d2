/** Distinct names that are each one word of a PLA or DIMACS file. Most stay as they are. */
export function legalNames(names: readonly string[], warn?: (message: string) => void): string[] {
  const reserved = new Set(names);
  const taken = new Set<string>();
  const changes: string[] = [];
  const legal = names.map((name) => {
    const base = name.replace(/[\s#\p{Cc}]|\\$/gu, "_") || "_";
    let chosen = base;
    for (let n = taken.size; taken.has(chosen) || (chosen !== name && reserved.has(chosen)); n++) {
      chosen = `${base}_${n}`;
    }
    if (chosen !== name) changes.push(`${JSON.stringify(name)} is ${JSON.stringify(chosen)}`);
    taken.add(chosen);
    return chosen;
  });
  const more = changes.length > 5 ? `, and ${changes.length - 5} more` : "";
  if (changes.length > 0)
    warn?.(`names were changed to fit: ${changes.slice(0, 5).join(", ")}${more}`);
  return legal;
}
