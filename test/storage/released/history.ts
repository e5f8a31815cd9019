// What happened on the chain before the released databases were recorded.
import { ALICE, BOB, CAROL, DAY, TOKEN } from "../../support/konoha-chain.ts";

const PINGER = {
  abi: [
    { type: "event", kind: "struct", name: "app::Ping", members: [] },
    {
      type: "event",
      kind: "enum",
      name: "app::Event",
      variants: [{ name: "Ping", type: "app::Ping", kind: "nested" }],
    },
  ],
  functions: {},
};

/** The simulated chain gives the same hashes each time, so a test can mine this history again and go on from it. */
export const history = (dao) => [
  () => dao.propose({ custom: 0, calldata: [BOB, 500n * TOKEN, 0, dao.floatingToken] }),
  () => dao.vote("0", ALICE, "yes"),
  () => dao.vote("0", BOB, "yes"),
  () => dao.apply("0"),
  () => dao.block((block) => block.deploy("0xf00", PINGER), { seconds: DAY }),
  () => dao.propose({ text: "Meet on Mondays" }),
  () => dao.vote("1", CAROL, "no"),
];
