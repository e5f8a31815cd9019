// An upgrade runs no constructor and moves no data, and other tools depend on the entry points and events.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../app/package-path.ts";
import { type ClassName, loadClass } from "../../cli/deploy/classes.ts";
import { storageLayout } from "./layout.ts";
import { releasedClasses } from "./released.ts";

const RECORDS = packagePath("test/contracts/released");
const layout = storageLayout(packagePath("contracts/src"));
const recorded = (file: string) => readFileSync(`${RECORDS}/${file}`, "utf8").trim().split("\n");
const layouts = readdirSync(RECORDS)
  .filter((file) => file.startsWith("layout-"))
  .sort();

test.each(layouts)("everything in %s is still stored in the same place", (file) => {
  expect(recorded(file).filter((line) => !layout.includes(line))).toEqual([]);
});

test("the present layout is recorded; after a change, record it in a new file", () => {
  expect(layout).toEqual(recorded(layouts.at(-1)));
});

test("no two variables of a contract share a name, and so a place", () => {
  const names = layout.map((line) => line.split(":")[0]);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

/** Functions, events and structs, as lines that change if their encoding does. Only constructors may differ. */
function signaturesOf(abi): string[] {
  const entries = (typeof abi === "string" ? JSON.parse(abi) : abi).flatMap((entry) => entry.items ?? [entry]);
  return entries
    .filter(({ type, name }) => ["function", "event", "struct"].includes(type) && !name.endsWith("::Genesis"))
    .flatMap(({ variants, ...entry }) =>
      variants ? variants.map((variant) => JSON.stringify([entry.name, variant])) : [JSON.stringify(entry)],
    );
}

test.each(Object.entries(releasedClasses()))("%s keeps the entry points and events of 0.1.0", (name, released) => {
  const [before, now] = [released.contract, loadClass(name as ClassName).contract].map(({ abi }) => signaturesOf(abi));
  expect(before.length).toBeGreaterThan(10);
  expect(before.filter((signature) => !now.includes(signature))).toEqual([]);
});
