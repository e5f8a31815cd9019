// The reference pages against the code, in both directions, and every link between pages.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { expect, test } from "vitest";
import { z } from "zod";
import { createProgram } from "../../cli/program.ts";
import { configSchema } from "../../config/schema.ts";
import { openDesk } from "../commands/desk.ts";

const read = (path: string) => readFileSync(path, "utf8");
const withoutCodeBlocks = (page: string) => page.replace(/^```.*?^```/gms, "");
const sorted = (names: string[]) => [...new Set(names)].sort();

/** What stands in backticks in the first column of a page's tables. */
function firstColumn(page: string): string[] {
  const cells = [...page.matchAll(/^\|((?:\\\||[^|\n])*)\|/gm)].map(([, cell]) => cell);
  return cells.flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code));
}

test("config.md lists each table's keys, and no others", () => {
  const root = z.toJSONSchema(configSchema, { io: "input", unrepresentable: "any" });
  const keysOf = (schema) => {
    const { properties } = schema.properties ? schema : (schema.items ?? schema.additionalProperties ?? {});
    return properties && Object.keys(properties);
  };
  const inCode: Record<string, string[]> = { "Top level": [] };
  for (const [name, schema] of Object.entries(root.properties)) {
    if (keysOf(schema)) inCode[name] = sorted(keysOf(schema));
    else inCode["Top level"] = sorted([...inCode["Top level"], name]);
  }
  const sections = withoutCodeBlocks(read("docs/config.md")).split(/^## /m);
  const inDocs = sections.flatMap((section) => {
    const table = /^(?:`\[+(\w+)|(Top level))/.exec(section);
    return table ? [[table[1] ?? table[2], sorted(firstColumn(section))]] : [];
  });
  expect(Object.fromEntries(inDocs)).toEqual(inCode);
});

test("commands.md lists each chat command, and no others", async () => {
  const { inbox } = await openDesk();
  const inDocs = firstColumn(read("docs/commands.md")).flatMap((code) => /^\/(\w+)/.exec(code)?.[1] ?? []);
  // Telegram's own greeting command is not typed by people.
  const typed = (names: string[]) => sorted(names.filter((name) => name !== "start"));
  expect(typed(inDocs)).toEqual(typed(inbox.commands.map(({ name }) => name)));
});

test("cli.md lists each command, and the manual has each flag", () => {
  const leaves = (command: Command): Command[] => command.commands.flatMap((one) => [one, ...leaves(one)]);
  const program = createProgram();
  const page = read("docs/cli.md");
  const inDocs = firstColumn(page).flatMap((code) => /^(?:govcrier )?(?!govcrier)([a-z]+)/.exec(code)?.[1] ?? []);
  expect(sorted(inDocs)).toEqual(sorted(program.commands.map((command) => command.name())));

  const manual = page + read("docs/contracts.md");
  const flags = [program, ...leaves(program)].flatMap(({ options }) => options.map(({ long }) => long));
  const undocumented = flags.filter((flag) => flag !== "--version" && !new RegExp(`${flag}(?![\\w-])`).test(manual));
  expect(undocumented).toEqual([]);
});

test("every link in the manual leads to a file and a heading that exist", () => {
  const pages = [".", "docs"].flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (name.endsWith(".md") ? join(folder, name) : [])),
  );
  const anchorsOf = (path: string) =>
    [...withoutCodeBlocks(read(path)).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [
      ...withoutCodeBlocks(read(page))
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)(?:#([^)]*))?/g),
    ].flatMap(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const exists = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      return exists ? [] : `${page}: ${file}#${anchor ?? ""}`;
    }),
  );
  expect(broken).toEqual([]);
});
