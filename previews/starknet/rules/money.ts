import { exactAmount, shareOfHolding, spendingWarnings, warn } from "../../effects/phrases.ts";
import type { Scene } from "../scene.ts";
import type { ShownToken } from "../tokens.ts";

interface Movement {
  token: string;
  amount: bigint;
  from: string;
  to?: string;
}

interface MovementInWords {
  unit: ShownToken;
  /** "12,500 USDC" */
  sum: string;
  from: string;
  to: string;
  /** " (31% of its USDC)", or nothing. */
  share: string;
}

/** Warns if the token has taken a trusted symbol. */
export async function tokenAt(scene: Scene, address: string): Promise<ShownToken> {
  const token = await scene.lookups.token(address);
  if (token.imitates) scene.warn(warn.untrustedToken(token.imitates));
  return token;
}

/** What a holder has, counting what earlier calls bring in. */
export async function holding({ lookups, effects }: Scene, token: string, holder: string): Promise<bigint | undefined> {
  const balance = await lookups.number(token, ["balance_of", "balanceOf"], [BigInt(holder)]);
  return balance === undefined ? undefined : balance + (effects.received.get(`${token} ${holder}`) ?? 0n);
}

export function receive({ effects }: Scene, token: string, holder: string, amount: bigint): void {
  const key = `${token} ${holder}`;
  effects.received.set(key, (effects.received.get(key) ?? 0n) + amount);
}

/** Words for tokens leaving a holder. The warnings go by the proposal's total, so that splitting a sum hides nothing. */
export async function spend(scene: Scene, movement: Movement): Promise<MovementInWords> {
  const { amount } = movement;
  const [unit, balance, from, to] = await Promise.all([
    tokenAt(scene, movement.token),
    holding(scene, movement.token, movement.from),
    scene.lookups.name(movement.from),
    movement.to === undefined ? "" : scene.lookups.name(movement.to),
  ]);
  const key = `${movement.token} ${movement.from}`;
  const earlier = scene.effects.sent.get(key) ?? 0n;
  scene.effects.sent.set(key, earlier + amount);
  if (movement.to !== undefined) receive(scene, movement.token, movement.to, amount);

  const spending = { amount, token: unit, holder: from, balance };
  for (const warning of spendingWarnings({ ...spending, amount: earlier + amount })) {
    scene.warn(earlier > 0n ? `${warning} That counts the calls before this one.` : warning);
  }
  return { unit, sum: exactAmount(amount, unit), from, to, share: shareOfHolding(spending) };
}

export async function send(scene: Scene, movement: Required<Movement>): Promise<{ summary: string; unit: ShownToken }> {
  const { unit, sum, from, to, share } = await spend(scene, movement);
  return { summary: `Send ${sum} from ${from} to ${to}${share}`, unit };
}
