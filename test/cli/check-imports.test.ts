import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { checkImports } from "../../scripts/check-imports.ts";
import { workspace } from "../support/govcrier.ts";

const TABLE = `| Folder | Its one job | May import |
|---|---|---|
| \`base/\` | Knows \`nothing\` \\| of the rest | nothing |
| \`typed/\` | Holds data | base (types) |
| \`middle/\` | Works | \`base/\`, typed |
| \`top/\` | Wires | all |
`;

function check(sources: Record<string, string>, table = TABLE, include = ["base"]) {
  const root = workspace();
  const files = { "docs/architecture.md": table, "tsconfig.json": JSON.stringify({ include }), ...sources };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return checkImports(root);
}

it("passes what the table allows", () => {
  expect(
    check({
      "base/deep/a.ts": 'import { b } from "../b.ts";\nimport { z } from "zod";',
      "typed/a.ts": 'import type { A } from "../base/a.ts";\ntype B = typeof import("../base/b.ts");',
      "middle/a.ts": 'import { a } from "../base/a.ts";\nexport * from "../typed/a.ts";',
      "top/a.ts": 'await import("../middle/a.ts");',
    }),
  ).toEqual([]);
});

it("finds every form of a forbidden import", () => {
  const forms = [
    'import type { A } from "../../top/a.ts";',
    'import {\n  a,\n  b,\n} from "../../top/a.ts";',
    'export * as all from "../../top/a.ts";',
    'import "../../top/a.ts";',
    'await import(\n  "../../top/a.ts"\n);',
  ];
  expect(check({ "base/deep/a.ts": forms.join("\n") })).toEqual(
    [1, 2, 6, 7, 8].map((line) => `base/deep/a.ts:${line}: base/ may not import top/`),
  );
  expect(
    check({ "typed/a.ts": 'import { type A, a } from "../base/a.ts";', "top/a.ts": 'import "../test/a.ts";' }),
  ).toEqual(["top/a.ts:1: top/ may not import test/", "typed/a.ts:1: typed/ may import only types from base/"]);
});

it("does not pass for want of a rule", () => {
  expect(check({}, TABLE, ["base", "new"])).toEqual(["docs/architecture.md: new/ has no row"]);
  expect(() => check({}, "No table")).toThrow("has no table");
  expect(() => check({}, TABLE.replace("base (types)", "bass"))).toThrow('"bass" is not a folder');
});
