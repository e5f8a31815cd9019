import { readFileSync } from "node:fs";
import { ConfigError } from "./errors.ts";

const FILE_ERRORS: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "this user may not read it",
  EISDIR: "it is a folder, not a file",
};

const BEFORE_COMMENT = /^((?:[^"'#]|"[^"]*"|'[^']*')*)#/;

function encodingOf(bytes: Buffer): string {
  // With no byte-order mark, UTF-16 shows in the zero half of the first character, which is ASCII in these files.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return "utf-16be";
  return "utf-8";
}

/** A text file as any editor saves it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. */
export function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new ConfigError(`${path}: ${FILE_ERRORS[code] ?? message}.`);
  }
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, "\n");
  // A legacy code page cannot be told from another, but in a comment it does no harm.
  const garbled = text.split("\n").findIndex((line) => /[\ufffd\0]/.test(BEFORE_COMMENT.exec(line)?.[1] ?? line));
  if (garbled >= 0)
    throw new ConfigError(`${path}, line ${garbled + 1}: this is not UTF-8 or UTF-16. Save the file as UTF-8.`);
  return text;
}
