import { hash, merkle } from "starknet";
import { describe, expect, test } from "vitest";
import { readList } from "../../../cli/airdrop/list.ts";
import { buildTree } from "../../../cli/airdrop/tree.ts";

const ALICE = "0x64b48806902a367c8598f4f95c305e8c1a1acba5f082d294a43793113115691";
const PADDED = `0x0${ALICE.slice(2).toUpperCase()}`;
const read = (file: string | Buffer, options = {}) => readList(Buffer.from(file), { decimals: 2, ...options });

describe("the list", () => {
  test.each([
    ["bare CSV", `${ALICE},1234.5\n0xb0b,7`],
    ["Excel's CSV UTF-8", `\ufeffAddress,Amount\r\n${PADDED},"1,234.50"\r\n0xb0b,7.00\r\n,\r\n`],
    ["a European CSV", `sep=;\r\nAdresse;Betrag\r\n${ALICE};1.234,5\r\n0xb0b;7\r\n`],
    ["a French CSV", `${ALICE};1\u202f234,5\n0xb0b;7`],
    ["Google Sheets with a decimal comma", `${ALICE},"1234,5"\n0xb0b,7`],
    ["Excel's Unicode text", Buffer.from(`\ufeffaddress\tamount\r\n${ALICE}\t1234.5\r\n0xb0b\t7\r\n`, "utf16le")],
    ["an old Mac's line ends", `${ALICE}, 1234.5\r\r0xb0b, 7\r`],
    ["spaces", `${ALICE}  1234.5\n0xb0b 7\n`],
    ["other columns", `No,Name,Amount,Wallet,\n1,"Doe, ""Al""",1234.5,${ALICE},\n2,Bob,7,0xb0b,\n3,Cy,0,0xc,`],
    ["every cell in quotes", `"${ALICE}","1234.5"\n"0xb0b","7"`],
  ])("reads %s", (_, file) => {
    expect(read(file)).toEqual([
      { address: ALICE, amount: 123_450n },
      { address: "0xb0b", amount: 700n },
    ]);
  });

  test.each([
    ["", "lists nobody"],
    ["address,amount\n", "lists nobody"],
    ["0xa,0", "Every amount in the file is zero"],
    ["0xa,1\n\n0x0A,2", "Line 3: this address is also on line 1"],
    ["0xa,1\nTotal,1", 'Line 2: "Total" is not a Starknet address'],
    ["0xzz,1\n0xa,1", 'Line 1: "0xzz" is not a Starknet address'],
    ["0x0,1", "not a Starknet address"],
    [`0x${"f".repeat(64)},1`, "not a Starknet address"],
    [`0x${"ab".repeat(20)},1`, "is an Ethereum address"],
    ["0xa,-5", '"-5" is not an amount'],
    ["0xa,1\n0xb,", 'Line 2: "" is not an amount'],
    ["0xa,1.23E+06", "may have been rounded"],
    ["0xa,0.001", "more than 2 decimal places"],
    [`0xa,${"9".repeat(40)}`, "too large"],
    ["0xa,5\n0xb,1,000", "Line 2: it has more columns"],
    ["0xa,1,000\n0xb,2,500", "not clear which columns"],
    ["0xa;1.000\n0xb;5", 'Line 1: "1.000" could be a fraction or thousands'],
    ["0xa;1.5\n0xb;2,5", 'Line 2: "2,5" is not an amount'],
    ['0xa,"1', "not valid CSV"],
    ["PK\x03\x04", "Save the sheet as CSV"],
  ])("refuses %j", (file, reason) => {
    expect(() => read(file)).toThrow(reason);
  });

  test("takes the decimal mark from the other rows, the delimiter or the flag", () => {
    const first = (file: string, options = {}) => read(file, options)[0]?.amount;
    expect(first("0xa;1.000\n0xb;0,5")).toBe(100_000n);
    expect(first("0xa;1.000\n0xb;0.5")).toBe(100n);
    expect(first('0xa,"1,000"')).toBe(100_000n);
    expect(first("0xa;1.000", { decimalMark: "," })).toBe(100_000n);
  });
});

test.each([1, 2, 3, 6])("the tree of %i recipients is the one that starknet.js builds", (count) => {
  const recipients = Array.from({ length: count }, (_, i) => ({ address: `0xa${i}`, amount: BigInt(i + 1) }));
  const leaves = recipients.map(({ address, amount }) => hash.computePedersenHash(address, amount));
  const tree = new merkle.MerkleTree(leaves);
  expect(buildTree(recipients)).toEqual({ root: tree.root, proofs: leaves.map((leaf) => tree.getProof(leaf)) });
});
