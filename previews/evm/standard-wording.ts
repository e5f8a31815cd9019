import { zeroAddress } from "viem";
import { formatUnits } from "../../governance/format.ts";
import { change, isUnlimited, mintingWarnings, warn } from "../effects/phrases.ts";
import type { Argument } from "./lessons.ts";
import { currentValue, type Scene } from "./scene.ts";
import { unitsOf } from "./tokens.ts";
import { valueWords } from "./values.ts";

export interface Words {
  summary: string;
  warnings?: string[];
  /** In place of the arguments. */
  details?: string[];
}

/** The signature fixes how many arguments there are, so a wording names only those that it has. */
type Arguments = [Argument, Argument, Argument];

export interface Wording {
  /** By an argument's position, since every ABI names them differently. */
  units?: Record<number, string>;
  say(scene: Scene, args: Arguments): Words | Promise<Words>;
}

const addressIn = ({ value }: Argument): string => String(value).toLowerCase();
const amountIn = ({ value }: Argument): bigint => BigInt(String(value));
const sender = (scene: Scene): Promise<string> => scene.names.address(scene.call.sender);

async function send(scene: Scene, from: string, to: Argument, amount: Argument): Promise<Words> {
  const [token, holder] = await Promise.all([scene.names.token(scene.call.target), scene.names.address(from)]);
  const share = token.fungible ? await scene.spend(from, amountIn(amount), token) : "";
  const lost = [zeroAddress, scene.call.target].includes(addressIn(to));
  return {
    summary: `Send ${amount.text} from ${holder} to ${to.text}${share}`,
    warnings: [...token.warnings, ...(lost ? ["No one may be able to move the tokens from that address."] : [])],
  };
}

async function sendNft(scene: Scene, [from, to, id]: Arguments): Promise<Words> {
  return { summary: `Send NFT #${id.value} of ${scene.target} from ${from.text} to ${to.text}` };
}

/** ERC-721 shares `approve` and `transferFrom` with ERC-20: it has a symbol, but no decimals. */
async function isNft(scene: Scene): Promise<boolean> {
  const token = await scene.names.token(scene.call.target);
  return !token.fungible && token.symbol !== unitsOf(token.address);
}

const approve: Wording = {
  units: { 1: "token" },
  async say(scene, [spender, amount]) {
    const [token, holder] = await Promise.all([scene.names.token(scene.call.target), sender(scene)]);
    const allowance = amountIn(amount);
    if (await isNft(scene)) return { summary: `Allow ${spender.text} to move NFT #${allowance} of ${scene.target}` };
    const unlimited = isUnlimited(allowance);
    const share = unlimited || !token.fungible ? "" : await scene.spend(scene.call.sender, allowance, token);
    return {
      summary: `Allow ${spender.text} to spend ${amount.text} from ${holder}${share}`,
      warnings: [...token.warnings, ...(unlimited ? [warn.unlimitedApproval(spender.text, token.symbol, holder)] : [])],
    };
  },
};

const newOwner: Wording = {
  say: ({ target }, [owner]) => ({
    summary: `Transfer ownership of ${target} to ${owner.text}`,
    warnings: [addressIn(owner) === zeroAddress ? warn.renouncesOwner(target) : warn.changesOwner(target, owner.text)],
  }),
};

const newAdmin: Wording = {
  say: ({ target }, [admin]) => ({
    summary: `Name ${admin.text} the admin of ${target}`,
    warnings: [warn.changesOwner(target, admin.text)],
  }),
};

const revokeRole: Wording = {
  units: { 0: "role" },
  say: ({ target }, [role, account]) => ({
    summary: `Revoke ${role.text} from ${account.text} on ${target}`,
    warnings: [warn.revokesRole(role.text, account.text, target)],
  }),
};

const upgraded = (proxy: string, code: Argument): Words => ({
  summary: `Upgrade ${proxy} to the code at ${code.text}`,
  warnings: [warn.replacesCode(proxy)],
});
const upgradeSelf: Wording = { say: (scene, [code]) => upgraded(scene.target, code) };
const upgradeProxy: Wording = { say: (_, [proxy, code]) => upgraded(proxy.text, code) };

/** A setter of a governor or a timelock. Only our own governor's clock and token are known. */
function setting(name: string, getter: string, unit: string): Wording {
  return {
    units: { 0: unit },
    async say(scene, [to]) {
      const own = [scene.context.governor, scene.context.executor].includes(scene.call.target) && !scene.call.foreign;
      const lesson = own || unit === "seconds" ? to.lesson : {};
      const now = await currentValue(scene, getter, to.parameter);
      const words = (value: unknown): Promise<string> => valueWords(scene, to.parameter, value, lesson);
      const summary = change(name, await words(to.value), now === undefined ? undefined : await words(now));
      return { summary: own ? summary : `${summary} on ${scene.target}` };
    },
  };
}

const votingDelay = setting("voting delay", "votingDelay()", "clock");
const votingPeriod = setting("voting period", "votingPeriod()", "clock");
const threshold = setting("proposal threshold", "proposalThreshold()", "votes");

const quorumFraction: Wording = {
  async say(scene, [to]) {
    const read = (getter: string): Promise<unknown> => currentValue(scene, getter, to.parameter);
    const [now, denominator] = await Promise.all([read("quorumNumerator()"), read("quorumDenominator()")]);
    const where = scene.call.target === scene.context.governor ? "" : ` on ${scene.target}`;
    if (typeof denominator !== "bigint" || denominator === 0n) {
      return { summary: change("the quorum's numerator", to.text) + where };
    }
    const percent = (part: bigint): string => `${formatUnits((part * 10n ** 6n) / denominator, 4, 4)}%`;
    return {
      summary: change("quorum", percent(amountIn(to)), typeof now === "bigint" ? percent(now) : undefined) + where,
    };
  },
};

/** How the functions of the standards read, by signature, wherever their ABI came from. */
export const STANDARD_WORDING: Readonly<Record<string, Wording>> = {
  "transfer(address,uint256)": {
    units: { 1: "token" },
    say: (scene, [to, amount]) => send(scene, scene.call.sender, to, amount),
  },
  "transferFrom(address,address,uint256)": {
    units: { 2: "token" },
    say: async (scene, args) =>
      (await isNft(scene)) ? sendNft(scene, args) : send(scene, addressIn(args[0]), args[1], args[2]),
  },
  "safeTransferFrom(address,address,uint256)": { units: { 2: "id" }, say: sendNft },
  "approve(address,uint256)": approve,
  "increaseAllowance(address,uint256)": approve,
  "setApprovalForAll(address,bool)": {
    async say(scene, [operator, approved]) {
      const holder = await sender(scene);
      const tokens = `tokens of ${scene.target}`;
      if (!approved.value) return { summary: `Stop ${operator.text} from moving the ${tokens} that ${holder} holds` };
      return {
        summary: `Allow ${operator.text} to move all the ${tokens} that ${holder} holds`,
        warnings: [warn.unlimitedApproval(operator.text, tokens, holder)],
      };
    },
  },
  "mint(address,uint256)": {
    units: { 1: "token" },
    async say(scene, [to, amount]) {
      if (await isNft(scene)) return { summary: `Mint NFT #${amount.value} of ${scene.target} to ${to.text}` };
      const token = await scene.names.token(scene.call.target);
      const supply = await currentValue(scene, "totalSupply()", amount.parameter);
      return {
        summary: `Mint ${amount.text} to ${to.text}`,
        warnings: [...token.warnings, ...mintingWarnings(amountIn(amount), supply as bigint | undefined)],
      };
    },
  },
  "delegate(address)": {
    say: async (scene, [to]) => ({
      summary: `Delegate the votes that ${await sender(scene)} has in ${scene.target} to ${to.text}`,
    }),
  },

  "transferOwnership(address)": newOwner,
  "setOwner(address)": newOwner,
  "renounceOwnership()": {
    say: ({ target }) => ({ summary: `Give up ownership of ${target}`, warnings: [warn.renouncesOwner(target)] }),
  },
  "acceptOwnership()": { say: ({ target }) => ({ summary: `Accept ownership of ${target}` }) },
  "changeAdmin(address)": newAdmin,
  "setPendingAdmin(address)": newAdmin,
  "_setPendingAdmin(address)": newAdmin,
  "grantRole(bytes32,address)": {
    units: { 0: "role" },
    say: ({ target }, [role, account]) => ({
      summary: `Grant ${role.text} to ${account.text} on ${target}`,
      warnings: [warn.grantsRole(role.text, account.text, target)],
    }),
  },
  "revokeRole(bytes32,address)": revokeRole,
  "renounceRole(bytes32,address)": revokeRole,
  "pause()": { say: ({ target }) => ({ summary: `Pause ${target}` }) },
  "unpause()": { say: ({ target }) => ({ summary: `Unpause ${target}` }) },

  "upgradeTo(address)": upgradeSelf,
  "upgradeToAndCall(address,bytes)": upgradeSelf,
  "_setImplementation(address)": upgradeSelf,
  "upgrade(address,address)": upgradeProxy,
  "upgradeAndCall(address,address,bytes)": upgradeProxy,

  "setVotingDelay(uint256)": votingDelay,
  "setVotingDelay(uint48)": votingDelay,
  "_setVotingDelay(uint256)": votingDelay,
  "setVotingPeriod(uint256)": votingPeriod,
  "setVotingPeriod(uint32)": votingPeriod,
  "_setVotingPeriod(uint256)": votingPeriod,
  "setProposalThreshold(uint256)": threshold,
  "_setProposalThreshold(uint256)": threshold,
  "updateQuorumNumerator(uint256)": quorumFraction,
  "updateDelay(uint256)": setting("timelock delay", "getMinDelay()", "seconds"),
  "setDelay(uint256)": setting("delay", "delay()", "seconds"),
  "updateTimelock(address)": {
    say: ({ target }, [timelock]) => ({
      summary: `Make ${timelock.text} the timelock of ${target}`,
      warnings: [warn.changesOwner(target, timelock.text)],
    }),
  },
};

const CONTROL =
  /^_?(set|change|transfer|update|add|remove|swap|replace|grant|revoke|renounce).*(owner|admin|guard|role|minter|authority|controller|governor|governance|timelock)|^(rely|deny|enableModule|changeThreshold)$/i;
const LIST_LENGTH = 100;
const CODE = /^_?(upgrade|(set|update|change)\w*implementation)/i;

/** For any other function: all that there is to go by is its name. */
export function plainWords({ target }: Scene, name: string, args: Argument[]): Words {
  const [only, ...more] = args;
  const listed = `(${args.map(({ text }) => text).join(", ")})`;
  const field = /^_?(?:set|update)([A-Z][A-Za-z\d]*)$/.exec(name)?.[1];
  const setting = field
    ?.replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .replace(/\b[A-Z](?=[a-z])/g, (first) => first.toLowerCase());
  return {
    summary: `${setting && only && more.length === 0 ? change(setting, only.text) : `Call ${name}${listed.length <= LIST_LENGTH ? listed : ""}`} on ${target}`,
    warnings: CODE.test(name)
      ? [`May replace the code of ${target}.`]
      : CONTROL.test(name)
        ? [warn.changesControl(target)]
        : [],
  };
}
