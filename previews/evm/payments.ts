// Decodes the functions that move or approve tokens into the shared effects.

import { type Hex, zeroAddress } from "viem";
import { decodeValues } from "../../chain/evm/abi.ts";
import { formatDateTime, formatDuration } from "../../governance/format.ts";
import { describeEffect } from "../effects/effects.ts";
import { COIN } from "../effects/lookups.ts";
import { tokenAt } from "../effects/money.ts";
import { exactAmount } from "../effects/phrases.ts";
import { aliasOf, destinationOf } from "./bridges.ts";
import { addressOf, amountOf, type CallContext, type Describer, type Description, type Values } from "./call.ts";
import { asEffect } from "./descriptions.ts";
import { ETHEREUM, knownContract, wellKnownTokens } from "./known-chains.ts";

const MAX_PAYEES_IN_DETAILS = 100;
const SECONDS_A_DAY = 86_400n;

/** Wallets and bridges name the chain's coin by the zero address, by 0xeeee…eeee, or on the OP Stack by 0xdead…0000. */
function tokenOrCoin(address: unknown): string {
  return address === zeroAddress || /^0x(e{40}|(dead){9}0000)$/.test(String(address)) ? COIN : addressOf(address);
}

/** An allowance's or a stream's end. A time that is never reached is left out. */
function until(seconds: unknown): string {
  const time = amountOf(seconds);
  return time > 0n && time < 10n ** 11n ? ` until ${formatDateTime(Number(time))}` : "";
}

/** The target pays from its own holding. The numbers are the positions of the arguments. */
function fromWallet(token: number | undefined, to: number, amount: number): Describer {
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
        from: context.call.target,
        to: addressOf(args[to]?.value),
        amount: amountOf(args[amount]?.value),
      });
    },
  };
}

async function sendAcross(context: CallContext, token: string, to: unknown, amount: bigint): Promise<string> {
  const { sender, payer = sender, target } = context.call;
  const destination = await destinationOf(context, target);
  const payee = await (await context.lookups.on(destination)).name(addressOf(to));
  const from = token === COIN ? payer : sender;
  return describeEffect(context, {
    kind: "payment",
    token,
    from,
    to: { name: `${payee} on ${destination.name}` },
    amount,
  });
}

/** A bridge takes a token from the sender. Without `to`, it goes to the sender's own address on the other chain. */
function bridgedToken(to: number | undefined, amount: number): Describer {
  return {
    units: { [amount]: "token:0" },
    inertBytes: true,
    async describe(context, args) {
      const [token, sum] = [tokenOrCoin(args[0].value), amountOf(args[amount]?.value)];
      const summary = await sendAcross(context, token, to === undefined ? context.call.sender : args[to]?.value, sum);
      return { summary, usesValue: token === COIN && sum === context.call.value };
    },
  };
}

/** Arbitrum's bridge names a token by its address on Ethereum, whichever way the token goes. */
function arbitrumTransfer(to: number, amount: number): Describer {
  const fromEthereum = bridgedToken(to, amount);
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
    describe: (context, args) =>
      sendAcross(context, COIN, to === undefined ? context.call.sender : args[to].value, context.call.value),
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

async function disperse(
  context: CallContext,
  token: string,
  from: string,
  [recipients, amounts]: Values[],
): Promise<Description | undefined> {
  if (!recipients || recipients.length !== amounts?.length) return undefined;
  const parts = recipients.map((to, index) => ({ to: addressOf(to), amount: amountOf(amounts[index]) }));
  const unit = await context.lookups.token(token);
  const details = parts
    .slice(0, MAX_PAYEES_IN_DETAILS)
    .map(({ to, amount }) => `${exactAmount(amount, unit)} to ${to}`);
  if (parts.length > details.length) details.push(`and ${parts.length - details.length} more`);
  return { summary: await describeEffect(context, { kind: "payments", token, from, parts }), details };
}

const disperseToken: Describer = {
  describe: (context, [token, recipients, amounts]) =>
    disperse(context, addressOf(token.value), context.call.sender, [recipients.value, amounts.value] as Values[]),
};

const streamTerms = (start: unknown, stop: unknown): string => `, from ${formatDateTime(Number(start))}${until(stop)}`;

/** Sablier's second version. All its kinds of stream begin with the same four fields. */
const lockupStream = asEffect(({ sender }, [params]) => {
  const [, to, amount, token] = params as Values;
  return {
    kind: "payment",
    verb: "Stream",
    token: addressOf(token),
    from: sender,
    to: addressOf(to),
    amount: amountOf(amount),
  };
});
const lockup = (schedule: string): string =>
  `((address,address,uint128,address,bool,bool,${schedule},(address,uint256)))`;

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
  "mint(address,uint256)": asEffect(
    ({ target }, [to, amount]) => ({ kind: "mint", token: target, to: addressOf(to), amount: amountOf(amount) }),
    { 1: "token" },
  ),
  "burn(uint256)": asEffect(
    ({ target, sender }, [amount]) => ({ kind: "burn", token: target, from: sender, amount: amountOf(amount) }),
    { 0: "token" },
  ),
  "burn(address,uint256)": burnFrom,
  "burnFrom(address,uint256)": burnFrom,

  "approve(address,uint256)": allowance(false),
  "increaseAllowance(address,uint256)": allowance(true),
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
  "newImmediatePayment(address,address,uint256,string)": fromWallet(0, 1, 2),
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
  "depositERC20(address,address,uint256,uint32,bytes)": bridgedToken(undefined, 2),
  "bridgeERC20(address,address,uint256,uint32,bytes)": bridgedToken(undefined, 2),
  "withdrawTo(address,address,uint256,uint32,bytes)": bridgedToken(1, 2),
  "withdraw(address,uint256,uint32,bytes)": bridgedToken(undefined, 1),
  "outboundTransfer(address,address,uint256,bytes)": arbitrumTransfer(1, 2),
  "outboundTransfer(address,address,uint256,uint256,uint256,bytes)": arbitrumTransfer(1, 2),
  "outboundTransferCustomRefund(address,address,address,uint256,uint256,uint256,bytes)": bridgedToken(2, 3),
  "depositETHTo(address,uint32,bytes)": bridgedCoins(0),
  "bridgeETHTo(address,uint32,bytes)": bridgedCoins(0),
  "depositETH(uint32,bytes)": bridgedCoins(),
  "bridgeETH(uint32,bytes)": bridgedCoins(),
  "withdrawEth(address)": onKnownBridge(bridgedCoins(0)),
  // Arbitrum's inbox credits a contract's alias.
  "depositEth()": onKnownBridge({
    usesValue: true,
    describe: (context) => sendAcross(context, COIN, aliasOf(context.call.sender), context.call.value),
  }),
  // Polygon's bridge takes the amount as bytes.
  "depositFor(address,address,bytes)": {
    inertBytes: true,
    async describe(context, [to, token, data]) {
      const decoded = decodeValues([{ type: "uint256" }], data.value as Hex);
      if (decoded?.extra !== 0 || (await context.lookups.token(addressOf(token.value))).kind === "nft")
        return undefined;
      return sendAcross(context, addressOf(token.value), to.value, amountOf(decoded.values[0]));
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

  "createStream(address,uint256,address,uint256,uint256)": asEffect(
    ({ sender }, [to, amount, token, start, stop]) => ({
      kind: "payment",
      verb: "Stream",
      token: addressOf(token),
      from: sender,
      to: addressOf(to),
      amount: amountOf(amount),
      terms: streamTerms(start, stop),
    }),
    { 1: "token:2", 3: "date", 4: "date" },
  ),
  // Nouns' factory only creates the stream. A later call funds it.
  "createStream(address,uint256,address,uint256,uint256,uint8,address)": {
    units: { 1: "token:2", 3: "date", 4: "date" },
    describe: async (_, [to, amount, , start, stop]) =>
      `Create a stream of ${amount.text} to ${to.text}${streamTerms(start.value, stop.value)}`,
  },
  [`createWithDurations${lockup("(uint40,uint40)")}`]: lockupStream,
  [`createWithTimestamps${lockup("(uint40,uint40,uint40)")}`]: lockupStream,
  // Superfluid counts a flow by the second.
  "setFlowrate(address,address,int96)": {
    async describe(context, [token, to, rate]) {
      const [unit, from] = await Promise.all([
        tokenAt(context, addressOf(token.value)),
        context.lookups.name(context.call.sender),
      ]);
      const daily = amountOf(rate.value) * SECONDS_A_DAY;
      if (daily === 0n) return `Stop the stream of ${unit.symbol} from ${from} to ${to.text}`;
      return `Stream ${exactAmount(daily, unit)} a day from ${from} to ${to.text}, until it is stopped`;
    },
  },
};
