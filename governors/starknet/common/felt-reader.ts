import { decodeByteArray, toHex } from "../../../chain/starknet/felt.ts";

/** The last second that a `Date` can hold. A later deadline is as good as never. */
const LAST_SECOND = 8_640_000_000_000n;

/** Reads Cairo values in order from an event or a view's answer, and throws where they run out. */
export interface FeltReader {
  felt(): bigint;
  hex(): string;
  u256(): bigint;
  /** A timestamp, a duration or a block number. */
  time(): number;
  list<T>(item: () => T): T[];
  /** A `ByteArray`. */
  text(): string;
  rest(): bigint[];
  left(): number;
}

/** `what` names the felts in an error. */
export function readFelts(felts: readonly (string | bigint)[], what: string): FeltReader {
  let position = 0;
  const left = (): number => felts.length - position;
  const malformed = (why: string): Error => new Error(`${what} is malformed: ${why}`);

  function felt(): bigint {
    const value = felts[position++];
    if (value === undefined) throw malformed(`it ends after ${felts.length} felts`);
    return BigInt(value);
  }

  function list<T>(item: () => T): T[] {
    const length = felt();
    if (length > left()) throw malformed("a list is longer than what follows it");
    return Array.from({ length: Number(length) }, item);
  }

  function text(): string {
    const words = list(felt);
    const decoded = decodeByteArray([BigInt(words.length), ...words, felt(), felt()]);
    // The contracts store a text without checking it. Its proposal or vote is real all the same.
    return decoded?.text ?? "";
  }

  return {
    felt,
    list,
    text,
    left,
    hex: () => toHex(felt()),
    u256: () => felt() + (felt() << 128n),
    time() {
      const value = felt();
      return Number(value < LAST_SECOND ? value : LAST_SECOND);
    },
    rest: () => Array.from({ length: left() }, felt),
  };
}
