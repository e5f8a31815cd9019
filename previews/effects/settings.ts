// Warns of changes to a governor's settings that let proposals pass with less support or less notice.

interface SettingChange {
  /** In lower case, such as "voting period". */
  label: string;
  to: bigint;
  from?: bigint;
  /** Below this, the setting is unsafe for any DAO. */
  floor?: bigint;
  format(value: bigint): string;
}

export const ONE_DAY = 86_400n;

const CONSEQUENCES: Readonly<Record<string, string>> = {
  quorum: "so that few votes can pass a proposal",
  "minimum quorum": "so that few votes can pass a proposal",
  "voting period": "so that voters have little time to answer a proposal",
  "execution delay": "so that holders have little time to react to a passed proposal",
  "timelock delay": "so that holders have little time to react to a passed proposal",
};

/** A safeguard is warned of when it falls to less than half, or falls under its floor. */
export function settingWarnings({ label, to, from, floor = 0n, format }: SettingChange): string[] {
  const consequence = CONSEQUENCES[label];
  const isWeak = from === undefined ? to < floor : to < from && (to < floor || to * 2n < from);
  return consequence && isWeak ? [`Lowers the ${label} to ${format(to)}, ${consequence}.`] : [];
}
