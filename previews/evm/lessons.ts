import type { AbiParameter } from "viem";
import { parameterName } from "../../chain/evm/abi.ts";
import { currentValue, type Scene } from "./scene.ts";
import { type ArgumentLesson, type CallLesson, PLACEHOLDER } from "./settings.ts";
import { valueWords } from "./values.ts";

/** An argument of a decoded call. */
export interface Argument {
  name: string;
  parameter: AbiParameter;
  value: unknown;
  lesson: ArgumentLesson;
  /** Its short form, for a summary. */
  text: string;
}

/** The config's lesson on an argument wins over the unit that its standard gives it. */
export function argumentsOf(
  scene: Scene,
  parameters: readonly AbiParameter[],
  values: readonly unknown[],
  lesson: CallLesson | undefined,
  units: Record<number, string> = {},
): Promise<Argument[]> {
  return Promise.all(
    parameters.map(async (parameter, index) => {
      const name = parameterName(parameter, index);
      const own = { unit: units[index], ...lesson?.args?.[name] };
      const value = values[index];
      return { name, parameter, value, lesson: own, text: await valueWords(scene, parameter, value, own) };
    }),
  );
}

/** What the config says of a call: its wording, its warning, and the bounds that it breaks. */
export async function taughtWords(
  scene: Scene,
  lesson: CallLesson,
  args: Argument[],
): Promise<{ summary?: string; warnings: string[] }> {
  const texts = new Map([["target", scene.target], ...args.map(({ name, text }) => [name, text] as const)]);
  const fill = (template: string): string => template.replace(PLACEHOLDER, (mark, name) => texts.get(name) ?? mark);
  const [broken, today] = await Promise.all([
    Promise.all(args.map((arg) => brokenBound(scene, arg))),
    Promise.all(args.map((arg) => todaysWords(scene, arg))),
  ]);
  const now = today.flat().join(", ");
  return {
    summary: lesson.says && fill(lesson.says) + (now && ` (now ${now})`),
    warnings: [...(lesson.warns ? [fill(lesson.warns)] : []), ...broken.flat()],
  };
}

async function todaysWords(scene: Scene, { parameter, lesson }: Argument): Promise<string[]> {
  const value = lesson.current ? await currentValue(scene, lesson.current, parameter) : undefined;
  return value === undefined ? [] : [await valueWords(scene, parameter, value, lesson)];
}

async function brokenBound(scene: Scene, { name, parameter, value, lesson }: Argument): Promise<string[]> {
  const numbers = [value].flat().filter((each) => typeof each === "bigint" || typeof each === "number");
  const { min, max, unit } = lesson;
  const refusal = async (side: string, bound: bigint): Promise<string[]> => [
    `Would revert: ${name.replace(/^_+/, "")} must be at ${side} ${await valueWords(scene, parameter, bound, { unit })}.`,
  ];
  if (min !== undefined && numbers.some((each) => each < min)) return refusal("least", min);
  if (max !== undefined && numbers.some((each) => each > max)) return refusal("most", max);
  return [];
}
