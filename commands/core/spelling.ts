// Finds the word that a misspelling was meant to be.

/** How many letters must be added, dropped, changed or swapped to turn one word into the other. */
export function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, column) => column)];
  const cell = (row: number, column: number): number => rows[row]?.[column] ?? Number.POSITIVE_INFINITY;
  for (let row = 1; row <= one.length; row++) {
    const costs = [row];
    rows.push(costs);
    for (let column = 1; column <= other.length; column++) {
      const changed = cell(row - 1, column - 1) + (one[row - 1] === other[column - 1] ? 0 : 1);
      const isSwap = one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      const swapped = isSwap ? cell(row - 2, column - 2) + 1 : changed;
      costs.push(Math.min(changed, swapped, cell(row - 1, column) + 1, cell(row, column - 1) + 1));
    }
  }
  return cell(one.length, other.length);
}

/** The nearest of `names`, if one is near enough to be what was meant, or else one that starts the same. */
export function nearestName(typed: string, names: readonly string[]): string | undefined {
  const word = typed.toLowerCase().slice(0, 40);
  const [nearest] = names
    .map((name) => ({ name, distance: editDistance(word, name.toLowerCase()) }))
    .filter(({ name, distance }) => distance <= (Math.max(word.length, name.length) > 5 ? 2 : 1))
    .sort((a, b) => a.distance - b.distance || b.name.length - a.name.length);
  return nearest?.name ?? names.find((name) => word.length >= 3 && (name.startsWith(word) || word.startsWith(name)));
}

/** " Did you mean x?", or nothing. */
export function didYouMean(typed: string, names: readonly string[], prefix = ""): string {
  const name = nearestName(typed, names);
  return name === undefined ? "" : ` Did you mean ${prefix}${name}?`;
}
