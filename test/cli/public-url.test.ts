import { once } from "node:events";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { identitySecret } from "../../app/web.ts";
import { checkPublicUrl } from "../../cli/doctor/public-url.ts";
import { init } from "../../cli/init.ts";
import { ConfigError, TemporaryError } from "../../config/errors.ts";
import { checkConfig, loadConfig } from "../../config/load.ts";
import { freePort, workspace } from "../support/govcrier.ts";
import { log, startKonohaSite } from "../web/site.ts";

/** A proxy that keeps the public URL's path, to a port that may change. */
async function startProxy() {
  const proxy = { url: "", to: 0 };
  const server = createServer(({ url }, response) => {
    request({ host: "127.0.0.1", port: proxy.to, path: url }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode)),
    )
      .on("error", () => response.writeHead(502).end("Bad gateway"))
      .end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}/vote` });
}

function configOf(publicUrl: string, port: number, token = "1:ours") {
  const networks = { main: { kind: "evm", rpc: "http://127.0.0.1:1" } };
  const file = { networks, web: { listen: port, public_url: publicUrl }, operator_chats: [] };
  const watches = [{ address: `0x${"1".repeat(40)}`, event: "Ping()", chats: "telegram:1" }];
  return checkConfig("govcrier.toml", { ...file, watches }, { TELEGRAM_BOT_TOKEN: token });
}

const check = (config) => checkPublicUrl(config, config.web, config.web.public_url);

test("before the bot runs, it proves that the proxy leads to the bot's port", async () => {
  const [proxy, port] = [await startProxy(), await freePort()];
  proxy.to = port;
  expect(await check(configOf(proxy.url, port))).toBe(`${proxy.url} leads to this bot`);
  proxy.to = await freePort();
  await expect(check(configOf(proxy.url, port))).rejects.toEqual(
    new ConfigError(`${proxy.url} leads to something else (HTTP 502). Point your proxy at 127.0.0.1:${port}`),
  );
  const closed = check(configOf(`http://127.0.0.1:${await freePort()}`, port));
  await expect(closed).rejects.toThrow(TemporaryError);
  await expect(closed).rejects.toThrow("cannot be reached (ECONNREFUSED)");
});

test("while a bot runs, it tells ours from another", async () => {
  const proxy = await startProxy();
  const { site } = await startKonohaSite({
    publicUrl: proxy.url,
    identitySecret: identitySecret(configOf(proxy.url, 1)),
  });
  proxy.to = Number(new URL(site.origin).port);
  expect(await check(configOf(proxy.url, proxy.to))).toContain("leads to this bot");
  await expect(check(configOf(proxy.url, proxy.to, "2:theirs"))).rejects.toThrow("a govcrier with other tokens");
});

test("init writes the public address, or says what it costs to have none", async () => {
  const write = async (publicUrl) => {
    const config = join(workspace(), "govcrier.toml");
    const said = await init("carmine", { config, publicUrl, rpc: ["http://127.0.0.1:1"] }, log);
    return { said, web: loadConfig(config, {}).web };
  };
  expect((await write("vote.example.org/")).web.public_url).toBe("https://vote.example.org");
  expect(await write(undefined)).toEqual({ web: undefined, said: expect.stringContaining("cannot open a wallet") });
  await expect(write("https://me:pw@vote.example.org")).rejects.toThrow("--public-url takes a plain web address");
});
