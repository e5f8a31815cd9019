import { defineConfig } from "vitest/config";

/** Folders of test/ that need more than Node: the recordings, a devnet, a browser, a database server, or Linux. */
const separate = ["conformance", "devnet", "browser", "postgres", "faults"];

/** Tests that need only Node, but start a chain or whole `govcrier` processes. */
const slow = "test/**/*.slow.test.ts";

const folder = (name: string) => `test/${name}/**/*.test.ts`;

const project = (name: string, timeout: number, options = {}) => ({
  test: { name, include: [folder(name)], testTimeout: timeout, hookTimeout: timeout, ...options },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
    projects: [
      project("unit", 120_000, { include: ["test/**/*.test.ts"], exclude: [...separate.map(folder), slow] }),
      project("slow", 300_000, { include: [slow], exclude: separate.map(folder) }),
      project("postgres", 120_000, {
        include: [...["postgres", "storage", "notifier"].map(folder), "test/faults/pacing.test.ts"],
        exclude: [slow],
        env: { TEST_DIALECT: "postgres" },
      }),
      ...separate.filter((name) => name !== "postgres").map((name) => project(name, 600_000)),
    ],
  },
});
