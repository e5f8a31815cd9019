// Bundles the signing page's script, and the WalletConnect client that it loads on demand, into dist/web/.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";

/**
 * get-starknet ships as one 96 kB file that no bundler can shake. Merely importing it adds a MetaMask stand-in that
 * loads code from another site. This keeps the part that finds injected wallets, under 1 kB, and nothing else.
 */
const walletScannerOnly: Plugin = {
  name: "get-starknet's wallet scanner only",
  setup(bundler) {
    bundler.onLoad({ filter: /get-starknet-core[\\/]dist[\\/]core\.js$/ }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      const helper = /^function ensureKeysArray\(.*?^}/ms.exec(source);
      const scanner = /\bvirtualWalletKeys = .*?^function scanObjectForWallets\(.*?^}/ms.exec(source);
      if (!helper || !scanner) throw new Error("get-starknet's layout has changed: update scripts/build-web.ts");
      return { contents: `${helper[0]}\nconst ${scanner[0]}\nexport { isWalletObject, scanObjectForWallets };` };
    });
  },
};

async function bundle(entry: string, credit: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`../web/client/${entry}`, import.meta.url))],
    bundle: true,
    minify: true,
    format: "esm",
    // The browsers inside phone wallets can be years old.
    target: ["es2020", "safari15"],
    banner: { js: `/*! Includes ${credit} */` },
    plugins: [walletScannerOnly],
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}

export function buildClientScript(): Promise<string> {
  return bundle("main.ts", "part of get-starknet (MIT licence)");
}

/** The client is pinned at 2.21.8, the last version under the Apache licence. */
export function buildWalletConnectScript(): Promise<string> {
  return bundle(
    "wallet-connect.ts",
    "WalletConnect's sign client (Apache-2.0), its dependencies and uqr (MIT licence)",
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const folder = new URL("../dist/web/", import.meta.url);
  await mkdir(folder, { recursive: true });
  await writeFile(new URL("wallet-connect.js", folder), await buildWalletConnectScript());
  await writeFile(new URL("client.js", folder), await buildClientScript());
}
