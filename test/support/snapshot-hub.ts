// Snapshot's hub on loopback, or in this process. It executes GraphQL with the `graphql` library, and enforces the
// hub's limits with the hub's errors. The conformance suite gives it the real schema; by default it has the part below.
//
//   const hub = createSnapshotHub();
//   hub.addSpace("dao.eth");
//   const id = hub.propose("dao.eth", { type: "approval", choices: ["A", "B"] });
//   hub.vote(id, "0x…", [1], 100);
//   hub.pass(4 * 86_400);                      // its clock, which decides each proposal's state
//   hub.finalize(id);                          // or the bot asks for that at /api/scores/ID
//   const { url, close } = await hub.listen(); // or pass hub.transport to createHub
import { createHash } from "node:crypto";
import { buildSchema, execute, parse, validate } from "graphql";
import type { Transport } from "../../chain/rpc/http.ts";
import { serveReplies } from "./replies.ts";

const OWN_SCHEMA = `
  scalar Any
  enum OrderDirection { asc desc }
  input ProposalWhere { id_in: [String] space_in: [String] created_lte: Int }
  input VoteWhere { proposal_in: [String] voter: String created_gte: Int }
  type Strategy { name: String! }
  type Space { id: String! name: String! symbol: String network: String! flagged: Boolean! strategies: [Strategy!]! }
  type Proposal {
    id: String! ipfs: String! author: String! created: Int! updated: Int space: Space! network: String! symbol: String!
    type: String! plugins: Any! title: String! body: String! choices: [String!]! start: Int! end: Int! quorum: Float!
    quorumType: String! privacy: String! state: String! link: String! scores: [Float!]! scores_state: String!
    scores_total: Float! votes: Int! flagged: Boolean! flagCode: Int!
  }
  type Vote { voter: String! created: Int! proposal: Proposal! choice: Any! reason: String! vp: Float! }
  type Vp { vp: Float vp_by_strategy: [Float] }
  type Query {
    space(id: String!): Space
    proposals(first: Int! = 20 skip: Int! = 0 where: ProposalWhere orderBy: String orderDirection: OrderDirection): [Proposal!]!
    votes(first: Int! = 20 skip: Int! = 0 where: VoteWhere orderBy: String orderDirection: OrderDirection): [Vote!]!
    vp(voter: String! space: String! proposal: String): Vp!
  }`;

const DAY = 86_400;
const schemas = new Map();
const hashOf = (text: string) => `0x${createHash("sha256").update(text).digest("hex")}`;
const json = (status: number, body, headers = {}) => ({
  status,
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(body),
});
const depthOf = ({ selectionSet }) => (selectionSet ? 1 + Math.max(...selectionSet.selections.map(depthOf)) : 0);
/** The hub's database compares text in any case. */
const folded = (value) => (typeof value === "string" ? value.toLowerCase() : value);

const TESTS = {
  "": (value, wanted) => folded(value) === folded(wanted),
  in: (value, wanted) => wanted.map(folded).includes(folded(value)),
  gt: (value, wanted) => value > wanted,
  gte: (value, wanted) => value >= wanted,
  lt: (value, wanted) => value < wanted,
  lte: (value, wanted) => value <= wanted,
};

function checkAddresses(name: string, addresses: string[]) {
  if (!addresses.every((address) => /^0x([0-9a-f]{40}|[0-9a-f]{64})$/i.test(address)))
    throw new Error(`Invalid addresses in ${name}`);
}

function select(rows, { first, skip, where = {}, orderBy, orderDirection }) {
  if (first > 1000) throw new Error("The `first` argument must not be greater than 1000");
  if (skip > 5000) throw new Error("The `skip` argument must not be greater than 5000");
  let found = rows;
  for (const [key, wanted] of Object.entries(where)) {
    const [, field, test = ""] = /^(.+?)(?:_(in|gte?|lte?))?$/.exec(key);
    if (test === "in" && wanted.length > 100)
      throw new Error(`The \`${key}\` argument length must not be greater than 100`);
    if (field === "voter") checkAddresses(key, [wanted].flat());
    found = found.filter((row) => TESTS[test](row[field]?.id ?? row[field], wanted));
  }
  const by = ["created", "start", "end", "vp"].includes(orderBy) ? orderBy : "created";
  const sign = orderDirection === "asc" ? 1 : -1;
  return found.toSorted((a, b) => sign * (a[by] - b[by]) || (a.id < b.id ? -1 : 1)).slice(skip, skip + first);
}

/** Sums and splits. Ranked and quadratic counts are the makers' own, so a test gives those as `scores`. */
function count({ choices }, votes) {
  const scores = choices.map(() => 0);
  for (const { choice, vp } of votes) {
    const isWeighted = typeof choice === "object" && !Array.isArray(choice);
    const total = isWeighted ? Object.values(choice).reduce((sum, weight) => sum + weight) : 1;
    const parts = isWeighted ? Object.entries(choice) : [choice].flat().map((place) => [place, 1]);
    for (const [place, weight] of parts) scores[place - 1] += (vp * weight) / total;
  }
  return scores;
}

export function createSnapshotHub({ schema: source = OWN_SCHEMA, apiKey = undefined, perMinute = 100 } = {}) {
  if (!schemas.has(source)) schemas.set(source, buildSchema(source));
  const schema = schemas.get(source);
  const [spaces, proposals, votes, powers] = [new Map(), new Map(), new Map(), new Map()];
  const requests: { at: number; name: string; status: number }[] = [];
  const failures = [];
  /** `down` answers everything. With `countsOnRequest` off, only `finalize` makes scores final. */
  const faults = { down: undefined, countsOnRequest: true };
  let [ahead, serial] = [0, 0];
  const now = () => Math.floor(Date.now() / 1000) + ahead;
  const votesOn = (id: string) => [...(votes.get(id)?.values() ?? [])];

  function proposalRow(stored) {
    const cast = votesOn(stored.id);
    const isHidden = stored.privacy === "shutter" && (stored.scores_state !== "final" || stored.undecryptable);
    const counted = stored.scores ?? (cast.length > 0 || stored.scores_state === "final" ? count(stored, cast) : []);
    return {
      scores_total: cast.reduce((sum, { vp }) => sum + vp, 0),
      ...stored,
      space: spaces.get(stored.space),
      state: now() < stored.start ? "pending" : now() < stored.end ? "active" : "closed",
      link: `https://snapshot.box/#/s:${stored.space}/proposal/${stored.id}`,
      scores: isHidden ? counted.map(() => 0) : counted,
      votes: cast.length,
      isHidden,
    };
  }

  const root = {
    space: ({ id }) => spaces.get(folded(id)) ?? null,
    proposals: (args) => select([...proposals.values()].map(proposalRow), args),
    votes(args) {
      const rows = [...proposals.values()].map(proposalRow).flatMap((proposal) =>
        votesOn(proposal.id).map((vote) => ({
          ...vote,
          proposal,
          choice: proposal.isHidden ? hashOf(vote.voter) : vote.choice,
        })),
      );
      return select(rows, args);
    },
    vp({ voter, space, proposal }) {
      checkAddresses("voter", [voter]);
      if (proposal ? !proposals.has(proposal) : !spaces.has(space)) throw new Error("request failed");
      const parts = powers.get(`${folded(voter)} ${proposal}`) ?? powers.get(`${folded(voter)} ${space}`) ?? [0];
      return { vp: parts.reduce((sum, part) => sum + part), vp_by_strategy: parts, vp_state: "final" };
    },
  };

  async function graphql(body: string) {
    let document;
    try {
      document = parse(JSON.parse(body).query);
    } catch (error) {
      return json(400, { errors: [{ message: error.message }] });
    }
    const [operation] = document.definitions;
    const errors = [
      ...validate(schema, document),
      ...(depthOf(operation) > 5 ? [{ message: "exceeds maximum operation depth of 5" }] : []),
    ];
    if (errors.length > 0) return json(400, { errors });
    if (operation.selectionSet.selections.length > 5) {
      return json(500, { errors: [{ message: "The query exceeds the maximum number of root selections: 5" }] });
    }
    const result = await execute({ schema, document, rootValue: root, variableValues: JSON.parse(body).variables });
    return json(result.data ? 200 : 500, result);
  }

  function route({ path, headers, body }) {
    const key = headers["x-api-key"];
    if (key && key !== apiKey) return json(401, { error: "unauthorized", error_description: "invalid api key" });
    const recent = requests.filter(({ at }) => at > Date.now() - 60_000);
    if (!key && recent.length >= perMinute) {
      const reset = String(Math.ceil((recent[0].at + 60_000 - Date.now()) / 1000));
      const limit = { "ratelimit-limit": String(perMinute), "ratelimit-remaining": "0", "ratelimit-reset": reset };
      return json(429, { error: "unauthorized", error_description: "too many requests, refer to the docs" }, limit);
    }
    const failure = failures.shift() ?? faults.down;
    if (failure === "garbage") return { status: 200, headers: {}, body: "<html>Welcome</html>" };
    if (failure)
      return json(failure, { errors: [{ message: "request failed" }], data: failure === 200 ? { f0: null } : null });
    if (path === "/graphql") return graphql(body);
    if (path.startsWith("/api/scores/"))
      return { status: 302, headers: { location: path.replace("/api", "/sequencer") }, body: "" };
    return json(404, {});
  }

  async function respond(request) {
    const counted = proposals.get(/^\/sequencer\/scores\/(.+)$/.exec(request.path)?.[1]);
    if (counted) {
      if (faults.countsOnRequest && now() >= counted.end + 60) counted.scores_state = "final";
      return json(200, { result: true });
    }
    const reply = await route(request);
    requests.push({
      at: Date.now(),
      name: /query (\w+)/.exec(request.body ?? "")?.[1] ?? request.path,
      status: reply.status,
    });
    return reply;
  }

  return {
    requests,
    faults,
    now,
    pass(seconds: number) {
      ahead += seconds;
    },
    /** An HTTP status with GraphQL errors, or "garbage". */
    failNext: (failure, times = 1) => failures.push(...Array(times).fill(failure)),
    /** The most requests that came within any one minute. */
    busiestMinute: () =>
      Math.max(...requests.map(({ at }) => requests.filter((one) => one.at >= at && one.at < at + 60_000).length)),

    addSpace(id: string, fields = {}) {
      spaces.set(id, {
        id,
        name: id,
        symbol: "GOV",
        network: "1",
        flagged: false,
        strategies: [{ name: "erc20-balance-of" }],
        ...fields,
      });
    },
    propose(space: string, fields = {}) {
      const id = fields.id ?? hashOf(`${space} ${serial}`);
      const start = fields.start ?? now();
      proposals.set(id, {
        id,
        space,
        ipfs: `bafkrei${serial++}`,
        author: "0x00000000000000000000000000000000000A11cE",
        created: now(),
        updated: null,
        title: `Proposal ${serial}`,
        body: "",
        type: "basic",
        choices: ["For", "Against", "Abstain"],
        plugins: {},
        network: "1",
        symbol: spaces.get(space).symbol,
        start,
        end: start + 3 * DAY,
        quorum: 0,
        quorumType: "default",
        privacy: "",
        scores_state: "pending",
        flagged: false,
        flagCode: 0,
        ...fields,
      });
      return id;
    },
    /** Changes fields as the hub's own staff or counting would. */
    change: (id: string, fields) => Object.assign(proposals.get(id), fields),
    edit: (id: string, fields) =>
      Object.assign(proposals.get(id), fields, { updated: now(), ipfs: `bafkrei${serial++}` }),
    finalize: (id: string, fields = {}) => Object.assign(proposals.get(id), { scores_state: "final" }, fields),
    remove: (id: string) => proposals.delete(id) && votes.delete(id),
    /** A second vote replaces the first. */
    vote(id: string, voter: string, choice, vp: number, fields = {}) {
      if (!votes.has(id)) votes.set(id, new Map());
      votes.get(id).set(folded(voter), {
        id: hashOf(`vote ${serial++}`),
        voter,
        choice,
        vp,
        reason: "",
        created: now(),
        ...fields,
      });
    },
    /** By strategy, in a space today or on one proposal. */
    setPower: (voter: string, spaceOrProposal: string, ...parts: number[]) =>
      powers.set(`${folded(voter)} ${spaceOrProposal}`, parts),

    listen: () => serveReplies(respond),
    transport: (({ url, headers = {}, body }) => respond({ path: url.pathname, headers, body })) as Transport,
  };
}
