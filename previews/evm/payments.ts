// Decodes the functions that move or approve tokens into the shared effects.

import { type Hex, zeroAddress } from "viem";
import { decodeValues } from "../../chain/evm/abi.ts";
import { formatDateTime, formatDuration } from "../../governance/format.ts";
import { describeEffect } from "../effects/effects.ts";
import { COIN } from "../effects/lookups.ts";
import { spend, tokenAt } from "../effects/money.ts";
import { exactAmount } from "../effects/phrases.ts";
import { aliasOf, destinationOf, feesInWords, refundTo } from "./bridges.ts";
import { addressOf, amountOf, type CallContext, type Describer, type Description, type Values } from "./call.ts";
import { asEffect } from "./descriptions.ts";
import { ETHEREUM, knownContract, wellKnownTokens } from "./known-chains.ts";

export const MAX_PAYEES_IN_DETAILS = 100;

/** Wallets and bridges name the chain's coin by the zero address, by 0xeeee…eeee, or on the OP Stack by 0xdead…0000. */
function tokenOrCoin(address: unknown): string {
  return address === zeroAddress || /^0x(e{40}|(dead){9}0000)$/.test(String(address)) ? COIN : addressOf(address);
}

/** An allowance's or a stream's end. A time that is never reached is left out. */
export function until(seconds: unknown): string {
  const time = amountOf(seconds);
  return time > 0n && time < 10n ** 11n ? ` until ${formatDateTime(Number(time))}` : "";
}

/** Aragon's Finance app holds nothing itself. */
async function vaultOf({ call, lookups, target }: CallContext): Promise<string> {
  return (await lookups.addressIn(call.target, "vault()")) ?? `the vault of ${target}`;
}

/** The target pays from its own holding, or from that of `holderOf`. The numbers are the positions of the arguments. */
function fromWallet(token: number | undefined, to: number, amount: number, holderOf?: typeof vaultOf): Describer {
  return {
    units: { [amount]: token === undefined ? "eth" : `token:${token}` },
    async describe(context, args) {
      const address = token === undefined ? COIN : tokenOrCoin(args[token]?.value);
      const { kind } = await context.lookups.token(address);
      // Other contracts have functions of the same signature whose first address is no token.
      if (kind === "unknown" && (await context.lookups.hasCode(address)) === false) return undefined;
      return describeEffect(context, {
        kind: "payment",
        token: address,
        from: (await holderOf?.(context)) ?? context.call.target,
        to: addressOf(args[to]?.value),
        amount: amountOf(args[amount]?.value),
      });
    },
  };
}

/** `positions` are those of the arguments that are addresses on the other chain. */
async function sendAcross(
  context: CallContext,
  { token, to, amount }: { token: string; to: unknown; amount: bigint },
  positions: number[],
): Promise<Description & Required<Pick<Description, "bridged">>> {
  const { sender, payer = sender, target } = context.call;
  const destination = await destinationOf(context, target);
  const payee = await (await context.lookups.on(destination)).name(addressOf(to));
  const from = token === COIN ? payer : sender;
  const summary = await describeEffect(context, {
    kind: "payment",
    token,
    from,
    to: { name: `${payee} on ${destination.name}` },
    amount,
  });
  return { summary, bridged: { destination, positions } };
}

/** A bridge takes a token from the sender. Without `to`, it goes to the sender's own address on the other chain. */
function bridgedToken(to: number | undefined, amount: number): Describer {
  return {
    units: { [amount]: "token:0" },
    inertBytes: true,
    async describe(context, args) {
      const [token, sum] = [tokenOrCoin(args[0].value), amountOf(args[amount]?.value)];
      const payee = to === undefined ? context.call.sender : args[to]?.value;
      const sent = await sendAcross(context, { token, to: payee, amount: sum }, between(amount));
      return { ...sent, usesValue: token === COIN && sum === context.call.value };
    },
  };
}

/** The arguments between a bridge's token and its amount are addresses on the other chain. */
const between = (amount: number): number[] => Array.from({ length: amount - 1 }, (_, index) => index + 1);

/** The coins sent with a deposit to Arbitrum pay for its ticket. The second argument gets what that does not use. */
function arbitrumDeposit(to: number, amount: number): Describer {
  return {
    units: { [amount]: "token:0" },
    inertBytes: true,
    async describe(context, args) {
      const { value, sender, payer = sender } = context.call;
      const deposit = { token: addressOf(args[0].value), to: args[to]?.value, amount: amountOf(args[amount]?.value) };
      const sent = await sendAcross(context, deposit, between(amount));
      if (value === 0n) return sent;
      const { destination } = sent.bridged;
      await spend(context, { token: COIN, amount: value, from: payer });
      const refund = await refundTo(context, destination, args[1].value, true);
      const fees = await feesInWords(context, destination, value, refund);
      return { ...sent, summary: `${sent.summary} (${fees})`, usesValue: true };
    },
  };
}

/** Arbitrum's bridge names a token by its address on Ethereum, whichever way the token goes. */
function arbitrumTransfer(to: number, amount: number): Describer {
  const fromEthereum = arbitrumDeposit(to, amount);
  return {
    inertBytes: true,
    async describe(context, args) {
      const { lookups, call } = context;
      const destination = await destinationOf(context, call.target);
      if (destination.id !== ETHEREUM) return fromEthereum.describe(context, args);
      const there = await lookups.on(destination);
      const [token, payee] = [addressOf(args[0].value), addressOf(args[to]?.value)];
      const sum = exactAmount(amountOf(args[amount]?.value), await tokenAt({ ...context, lookups: there }, token));
      return {
        summary: `Send ${sum} from ${await lookups.name(call.sender)} to ${await there.name(payee)} on ${destination.name}`,
        details: [`token: ${token} on ${destination.name}`, `to: ${payee}`],
      };
    },
  };
}

function bridgedCoins(to?: 0): Describer {
  return {
    inertBytes: true,
    usesValue: true,
    describe(context, args) {
      const { sender, value } = context.call;
      return sendAcross(context, { token: COIN, to: to === undefined ? sender : args[to].value, amount: value }, [0]);
    },
  };
}

/** An OP Stack bridge pays the sender's own address only if the sender is no contract, which a DAO always is. */
function refusesContracts(describer: Describer): Describer {
  return {
    ...describer,
    describe(context, args) {
      context.warn("The OP Stack's standard bridge refuses this call from a contract, so it is likely to fail.");
      return describer.describe(context, args);
    },
  };
}

/** For a signature that contracts other than bridges have too. */
function onKnownBridge(describer: Describer): Describer {
  const isBridge = ({ lookups, call }: CallContext): boolean =>
    knownContract(lookups.chainId, call.target)?.leadsTo !== undefined;
  return {
    ...describer,
    describe: async (context, args) => (isBridge(context) ? describer.describe(context, args) : undefined),
  };
}

/** Describes one token's payments to a list of payees. Undefined if the two lists differ in length. */
export async function disperse(
  context: CallContext,
  token: string,
  from: string,
  [recipients, amounts]: Values[],
  verb?: string,
): Promise<Description | undefined> {
  if (!recipients || recipients.length !== amounts?.length) return undefined;
  const parts = recipients.map((to, index) => ({ to: addressOf(to), amount: amountOf(amounts[index]) }));
  const unit = await context.lookups.token(token);
  const details = parts
    .slice(0, MAX_PAYEES_IN_DETAILS)
    .map(({ to, amount }) => `${exactAmount(amount, unit)} to ${to}`);
  if (parts.length > details.length) details.push(`and ${parts.length - details.length} more`);
  return { summary: await describeEffect(context, { kind: "payments", token, from, parts, verb }), details };
}

const disperseToken: Describer = {
  describe: (context, [token, recipients, amounts]) =>
    disperse(context, addressOf(token.value), context.call.sender, [recipients.value, amounts.value] as Values[]),
};

const sendNft = asEffect(
  ({ target }, [from, to, id]) => ({
    kind: "nft",
    collection: target,
    from: addressOf(from),
    to: addressOf(to),
    id: amountOf(id),
  }),
  { 2: "id" },
);

const transfer = asEffect(
  ({ target, sender }, [to, amount]) => ({
    kind: "payment",
    token: target,
    from: sender,
    to: addressOf(to),
    amount: amountOf(amount),
  }),
  { 1: "token" },
);

function allowance(increase: boolean): Describer {
  return asEffect(
    ({ target, sender }, [spender, amount]) => ({
      kind: "approval",
      token: target,
      holder: sender,
      spender: addressOf(spender),
      amount: amountOf(amount),
      increase,
      mayBeNft: !increase,
    }),
    { 1: "token" },
  );
}

/** The target is the token, or a manager that mints it, as Optimism's MintManager does. */
const mint: Describer = {
  units: { 1: "token" },
  async describe(context, [to, amount]) {
    const { call, lookups, target } = context;
    const isToken = (await lookups.token(call.target)).kind !== "unknown";
    const managed = isToken ? undefined : await lookups.addressIn(call.target, "governanceToken()");
    const minted = { token: managed ?? call.target, to: addressOf(to.value), amount: amountOf(amount.value) };
    const summary = await describeEffect(context, { kind: "mint", ...minted });
    if (!managed) return summary;
    return { summary: `${summary}, through ${target}`, details: [`token: ${managed}`, `to: ${minted.to}`] };
  },
};

const burnFrom = asEffect(
  ({ target }, [from, amount]) => ({ kind: "burn", token: target, from: addressOf(from), amount: amountOf(amount) }),
  { 1: "token" },
);

export const PAYMENTS: Readonly<Record<string, Describer>> = {
  "transfer(address,uint256)": transfer,
  "transferAndCall(address,uint256,bytes)": transfer,
  "transferFrom(address,address,uint256)": asEffect(
    ({ target }, [from, to, amount]) => ({
      kind: "payment",
      token: target,
      from: addressOf(from),
      to: addressOf(to),
      amount: amountOf(amount),
      mayBeNft: true,
    }),
    { 2: "token" },
  ),
  "safeTransferFrom(address,address,uint256)": sendNft,
  "safeTransferFrom(address,address,uint256,bytes)": sendNft,
  "safeTransferFrom(address,address,uint256,uint256,bytes)": asEffect(({ target }, [from, to, id, count]) => ({
    kind: "nft",
    collection: target,
    from: addressOf(from),
    to: addressOf(to),
    id: amountOf(id),
    count: amountOf(count),
  })),
  "mint(address,uint256)": mint,
  "burn(uint256)": asEffect(
    ({ target, sender }, [amount]) => ({ kind: "burn", token: target, from: sender, amount: amountOf(amount) }),
    { 0: "token" },
  ),
  "burn(address,uint256)": burnFrom,
  "burnFrom(address,uint256)": burnFrom,

  "approve(address,uint256)": allowance(false),
  "increaseAllowance(address,uint256)": allowance(true),
  "increaseApproval(address,uint256)": allowance(true),
  "setApprovalForAll(address,bool)": asEffect(({ target, sender }, [operator, approved]) => ({
    kind: "operator",
    collection: target,
    holder: sender,
    operator: addressOf(operator),
    approved: approved === true,
  })),
  // Permit2
  "transferFrom(address,address,uint160,address)": asEffect(
    (_, [from, to, amount, token]) => ({
      kind: "payment",
      token: addressOf(token),
      from: addressOf(from),
      to: addressOf(to),
      amount: amountOf(amount),
    }),
    { 2: "token:3" },
  ),
  "approve(address,address,uint160,uint48)": asEffect(
    ({ sender }, [token, spender, amount, expiration]) => ({
      kind: "approval",
      token: addressOf(token),
      holder: sender,
      spender: addressOf(spender),
      amount: amountOf(amount),
      terms: until(expiration),
    }),
    { 2: "token:0" },
  ),

  "withdraw(uint256)": {
    async describe({ call, lookups, target }, [amount]) {
      const isWrapped = wellKnownTokens(lookups.chainId).some(
        ({ symbol, address }) => symbol === "WETH" && address === call.target,
      );
      return isWrapped
        ? `Unwrap ${exactAmount(amountOf(amount.value), { symbol: target, decimals: 18 })} into ETH`
        : undefined;
    },
  },

  // Safe's allowance module, which lets an account spend from the Safe that calls it
  "setAllowance(address,address,uint96,uint16,uint32)": asEffect(
    ({ sender }, [spender, token, amount, minutes]) => ({
      kind: "approval",
      token: tokenOrCoin(token),
      holder: sender,
      spender: addressOf(spender),
      amount: amountOf(amount),
      terms: minutes ? ` every ${formatDuration(Number(minutes) * 60)}` : "",
    }),
    { 2: "token:1" },
  ),

  // Wallets that hold a DAO's funds: Arbitrum's, Aragon's and Aave's, then Nouns'
  "transfer(address,address,uint256)": fromWallet(0, 1, 2),
  "newImmediatePayment(address,address,uint256,string)": fromWallet(0, 1, 2, vaultOf),
  "sendERC20(address,address,uint256)": fromWallet(1, 0, 2),
  "sendETH(address,uint256)": fromWallet(undefined, 0, 1),
  "approve(address,address,uint256)": asEffect(
    ({ target }, [token, spender, amount]) => ({
      kind: "approval",
      token: addressOf(token),
      holder: target,
      spender: addressOf(spender),
      amount: amountOf(amount),
    }),
    { 2: "token:0" },
  ),

  "depositERC20To(address,address,address,uint256,uint32,bytes)": bridgedToken(2, 3),
  "bridgeERC20To(address,address,address,uint256,uint32,bytes)": bridgedToken(2, 3),
  "depositERC20(address,address,uint256,uint32,bytes)": refusesContracts(bridgedToken(undefined, 2)),
  "bridgeERC20(address,address,uint256,uint32,bytes)": refusesContracts(bridgedToken(undefined, 2)),
  "withdrawTo(address,address,uint256,uint32,bytes)": bridgedToken(1, 2),
  "withdraw(address,uint256,uint32,bytes)": refusesContracts(bridgedToken(undefined, 1)),
  "outboundTransfer(address,address,uint256,bytes)": arbitrumTransfer(1, 2),
  "outboundTransfer(address,address,uint256,uint256,uint256,bytes)": arbitrumTransfer(1, 2),
  "outboundTransferCustomRefund(address,address,address,uint256,uint256,uint256,bytes)": arbitrumDeposit(2, 3),
  "depositETHTo(address,uint32,bytes)": bridgedCoins(0),
  "bridgeETHTo(address,uint32,bytes)": bridgedCoins(0),
  "depositETH(uint32,bytes)": refusesContracts(bridgedCoins()),
  "bridgeETH(uint32,bytes)": refusesContracts(bridgedCoins()),
  "withdrawEth(address)": onKnownBridge(bridgedCoins(0)),
  // Arbitrum's inbox credits a contract's alias.
  "depositEth()": onKnownBridge({
    usesValue: true,
    describe: (context) =>
      sendAcross(context, { token: COIN, to: aliasOf(context.call.sender), amount: context.call.value }, []),
  }),
  // Polygon's bridge takes the amount as bytes.
  "depositFor(address,address,bytes)": {
    inertBytes: true,
    async describe(context, [to, token, data]) {
      const decoded = decodeValues([{ type: "uint256" }], data.value as Hex);
      if (decoded?.extra !== 0 || (await context.lookups.token(addressOf(token.value))).kind === "nft")
        return undefined;
      return sendAcross(
        context,
        { token: addressOf(token.value), to: to.value, amount: amountOf(decoded.values[0]) },
        [0],
      );
    },
  },

  "disperseToken(address,address[],uint256[])": disperseToken,
  "disperseTokenSimple(address,address[],uint256[])": disperseToken,
  "disperseEther(address[],uint256[])": {
    usesValue: true,
    async describe(context, [recipients, amounts]) {
      const { value, sender, payer = sender } = context.call;
      const total = (amounts.value as bigint[]).reduce((sum, amount) => sum + amount, 0n);
      return total === value
        ? disperse(context, COIN, payer, [recipients.value, amounts.value] as Values[])
        : undefined;
    },
  },
};
