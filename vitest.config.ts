import { defineConfig } from "vitest/config";

/** Folders of test/ that need more than Node: the recordings, a devnet, a browser or a database server. */
const separate = ["conformance", "chain", "browser", "postgres"];

const project = (name: string, include: string, exclude: string[], timeout: number) => ({
  test: { name, include: [include], exclude, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    projects: [
      project(
        "unit",
        "test/**/*.test.ts",
        separate.map((name) => `test/${name}/**`),
        120_000,
      ),
      ...separate.map((name) => project(name, `test/${name}/**/*.test.ts`, [], 600_000)),
    ],
  },
});
