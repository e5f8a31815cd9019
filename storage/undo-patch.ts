// The difference between two JSON documents, so that the undo log holds what a block changed and not a whole proposal.

type Fields = Record<string, unknown>;

/** For each field that differs: `[value]` to set it, `[]` to remove it, or a patch of the object that it holds. */
export interface Patch {
  [field: string]: [unknown] | [] | Patch;
}

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The patch that turns `from` into `to`. */
export function patchBetween(from: Fields, to: Fields): Patch {
  const changes: [string, Patch[string]][] = [];
  for (const field of new Set([...Object.keys(from), ...Object.keys(to)])) {
    const [was, is] = [from[field], to[field]];
    if (!Object.hasOwn(to, field)) changes.push([field, []]);
    else if (JSON.stringify(was) === JSON.stringify(is)) continue;
    else
      changes.push([field, Object.hasOwn(from, field) && isFields(was) && isFields(is) ? patchBetween(was, is) : [is]]);
  }
  return Object.fromEntries(changes);
}

export function applyPatch(document: Fields, patch: Patch): Fields {
  const fields = new Map(Object.entries(document));
  for (const [field, change] of Object.entries(patch)) {
    const value = fields.get(field);
    if (!Array.isArray(change)) fields.set(field, applyPatch(isFields(value) ? value : {}, change));
    else if (change.length === 0) fields.delete(field);
    else fields.set(field, change[0]);
  }
  return Object.fromEntries(fields);
}
