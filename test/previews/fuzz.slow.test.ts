import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const SCRIPT = fileURLToPath(new URL("fuzz.ts", import.meta.url));

test.each([1, 2])("both chains' decoders get through hostile input in a 256 MB heap, with seed %i", async (seed) => {
  const flags = ["--max-old-space-size=256", "--import", "tsx"];
  expect((await promisify(execFile)(process.execPath, [...flags, SCRIPT, String(seed)])).stdout).toBe("done\n");
});
