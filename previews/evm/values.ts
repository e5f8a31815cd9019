import { type AbiParameter, zeroHash } from "viem";
import { componentsOf, elementOf, parameterName } from "../../chain/evm/abi.ts";
import { formatDateTime, formatDuration, formatUnits, plural, shortHex } from "../../governance/format.ts";
import type { Token } from "../../governance/model.ts";
import { oneLine } from "../../governance/proposal-text.ts";
import { exactAmount, isUnlimited } from "../effects/phrases.ts";
import type { Scene } from "./scene.ts";
import type { ArgumentLesson } from "./settings.ts";

/** A summary shortens what the details give whole. */
type Length = "short" | "whole";

const MAX_ITEMS = { short: 3, whole: 12 };
const MAX_CHARACTERS = { short: 80, whole: 300 };

/** A decoded value as a person would read it. */
export async function valueWords(
  scene: Scene,
  parameter: AbiParameter,
  value: unknown,
  lesson: ArgumentLesson = {},
  length: Length = "short",
): Promise<string> {
  if (Array.isArray(value)) return listWords(scene, parameter, value, lesson, length);
  const text = parameter.type === "address" ? String(value).toLowerCase() : String(value);
  if (lesson.values && Object.hasOwn(lesson.values, text)) return lesson.values[text] ?? text;
  if (typeof value === "bigint" || typeof value === "number") return numberWords(scene, BigInt(value), lesson.unit);

  if (parameter.type === "string") return `"${oneLine(text.slice(0, 2000), MAX_CHARACTERS[length])}"`;
  if (parameter.type === "address") {
    const name = await scene.names.address(text);
    return length === "short" ? name : name === shortHex(text) ? text : `${name} (${text})`;
  }
  if (parameter.type === "bool") return text;
  if (text === zeroHash && (lesson.unit === "role" || /role/i.test(parameter.name ?? ""))) return "DEFAULT_ADMIN_ROLE";
  const named = parameter.type === "bytes32" ? scene.names.hash(text) : undefined;
  if (named) return named;
  if (text.length > zeroHash.length) return `${text.slice(0, 10)}… (${plural((text.length - 2) / 2, "byte")})`;
  return length === "short" ? shortHex(text) : text;
}

async function listWords(
  scene: Scene,
  parameter: AbiParameter,
  values: unknown[],
  lesson: ArgumentLesson,
  length: Length,
): Promise<string> {
  const element = elementOf(parameter);
  if (!element) {
    const fields = componentsOf(parameter).map(
      async (field, index) =>
        `${parameterName(field, index)}: ${await valueWords(scene, field, values[index], {}, length)}`,
    );
    return `{${(await Promise.all(fields)).join(", ")}}`;
  }
  const shown = values.slice(0, MAX_ITEMS[length]);
  const items = await Promise.all(shown.map((each) => valueWords(scene, element, each, lesson, length)));
  if (values.length > shown.length) items.push(`and ${values.length - shown.length} more`);
  return `[${items.join(", ")}]`;
}

/** The token in whose base units a number with this unit is counted. */
export async function tokenOfUnit(
  scene: Pick<Scene, "chain" | "context" | "names"> & { call: { target: string } },
  unit: string | undefined,
): Promise<Pick<Token, "symbol" | "decimals"> | undefined> {
  if (unit === "eth") return scene.chain.currency();
  if (unit === "votes") return scene.context.votingToken;
  if (unit === "token") return scene.names.token(scene.call.target);
  return unit?.startsWith("0x") ? scene.names.token(unit) : undefined;
}

async function numberWords(scene: Scene, value: bigint, given: string | undefined): Promise<string> {
  const unit = given === "clock" ? scene.context.clock : given;
  const token = await tokenOfUnit(scene, unit);
  if (token) return isUnlimited(value) ? `unlimited ${token.symbol}` : exactAmount(value, token);
  const digits = formatUnits(value, 0);
  const small = value >= 0n && value <= Number.MAX_SAFE_INTEGER;
  switch (unit) {
    case "seconds":
      return small ? formatDuration(Number(value), 4) : `${digits} seconds`;
    case "blocks":
      return `${digits} ${value === 1n ? "block" : "blocks"}`;
    case "date":
      return formatDateTime(Number(value));
    case "percent":
      return `${digits}%`;
    case "bps":
      return `${formatUnits(value, 2, 2)}%`;
    case "id":
      return String(value);
    default:
      return digits;
  }
}
