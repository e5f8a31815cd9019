// Checks every import between folders against the table in docs/architecture.md.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";

const PAGE = "docs/architecture.md";

/** For each folder, the others that it may import, and whether for their types alone. */
type Rules = Map<string, Map<string, "types" | "anything">>;

/** `import … from`, `export … from`, `import "…"` and `import("…")`, with a relative path. */
const IMPORT =
  /^(?:import|export)\s+(type\s)?[\w\s{},*$]*?\bfrom\s*["'](\.[^"']*)["']|(\btypeof\s+)?\bimport\s*\(?\s*["'](\.[^"']*)["']/gm;

function cellsOf(line: string): string[] {
  return line.split(/(?<!\\)\|/).flatMap((cell) => cell.replaceAll("`", "").trim() || []);
}

function readRules(page: string): Rules {
  const lines = page.split(/\r?\n/);
  const head = lines.findIndex((line) => /^\|\s*Folder\s*\|.*\|\s*May import\s*\|/.test(line));
  if (head < 0) throw new Error(`${PAGE} has no table from "Folder" to "May import"`);
  const below = [...lines.slice(head + 2), ""];
  const rows = below
    .slice(
      0,
      below.findIndex((line) => !line.startsWith("|")),
    )
    .map(cellsOf)
    .map((cells) => ({ folder: cells[0]?.replace(/\/$/, "") ?? "", allowed: cells.at(-1) ?? "" }));
  const folders = rows.map(({ folder }) => folder);

  function parse(entry: string): [string, "types" | "anything"] {
    const [, name = "", types] = /^([\w-]+)\/?(\s*\(types\))?$/.exec(entry.trim()) ?? [];
    if (!folders.includes(name)) throw new Error(`${PAGE}: "${entry.trim()}" is not a folder of the table`);
    return [name, types ? "types" : "anything"];
  }
  const entries = (allowed: string): string[] =>
    allowed === "all" ? folders : allowed === "nothing" ? [] : allowed.split(",");
  return new Map(rows.map(({ folder, allowed }) => [folder, new Map(entries(allowed).map(parse))]));
}

function violationsIn(file: string, source: string, rules: Rules): string[] {
  const [folder = ""] = file.split("/");
  return [...source.matchAll(IMPORT)].flatMap((match) => {
    const [target = ""] = posix.join(posix.dirname(file), match[2] ?? match[4] ?? "").split("/");
    const allowed = rules.get(folder)?.get(target);
    if (target === folder || allowed === "anything" || (allowed === "types" && (match[1] || match[3]))) return [];
    const line = source.slice(0, match.index).split("\n").length;
    return `${file}:${line}: ${folder}/ may ${allowed ? "import only types from" : "not import"} ${target}/`;
  });
}

/** One line for each import that the table forbids, and for each folder that is built but not in the table. */
export function checkImports(root: string): string[] {
  const read = (path: string): string => readFileSync(join(root, path), "utf8");
  const rules = readRules(read(PAGE));
  const built: string[] = JSON.parse(read("tsconfig.json")).include;
  const unlisted = built.filter((folder) => !rules.has(folder)).map((folder) => `${PAGE}: ${folder}/ has no row`);
  const files = [...rules.keys()]
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((file) => `${folder}/${file}`.replaceAll("\\", "/")),
    )
    .filter((file) => file.endsWith(".ts"));
  return [...unlisted, ...files.sort().flatMap((file) => violationsIn(file, read(file), rules))];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const violations = checkImports(process.argv[2] ?? fileURLToPath(new URL("..", import.meta.url)));
  console.error(violations.join("\n") || `All imports follow ${PAGE}.`);
  process.exitCode = violations.length > 0 ? 1 : 0;
}
