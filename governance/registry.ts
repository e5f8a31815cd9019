// DAOs that were added from a chat, and what commands need in order to add one.
import type { Dao } from "./governor.ts";

export interface RegisteredDao extends Dao {
  /** Absent for a DAO from the config, which is always followed. */
  added?: {
    by: "operator" | "chat";
    /** While nobody follows it, its chain is not read, so what is stored may be out of date. */
    followed: boolean;
    /** Its name without the address that is shown beside it. Absent if that is the name of a well-known DAO. */
    shortName?: string;
  };
}

/** Whether the operator chose it, in the config or in a chat. Only those are offered to every chat. */
export function isOperators({ added }: RegisteredDao): boolean {
  return added?.by !== "chat";
}

/** Whether nobody follows it, so that its chain is not read. */
export function isPaused({ added }: RegisteredDao): boolean {
  return added?.followed === false;
}

/** Whether it is the operator's and is kept up to date. */
export function isListed(dao: RegisteredDao): boolean {
  return isOperators(dao) && !isPaused(dao);
}

export interface DaoLocation {
  network: string;
  /** A contract's canonical address, or a space's id. */
  address: string;
}

export type DaoName = Pick<Dao, "id" | "name">;

/** A DAO that its chain has shown to be one that the bot can follow. `id` is the key that it should get. */
export interface FoundDao extends DaoLocation {
  id: string;
  settings: { name: string; governor: string; fromBlock?: number; treasury?: string };
  /** Completes "It is …", as in "an OpenZeppelin governor". */
  label: string;
  inCatalogue: boolean;
}

/**
 * Finds the DAO that an address, a link or a name stands for. Its methods throw `InputError` with the reason why
 * something cannot be followed, or `NodeError`.
 */
export interface DaoFinder {
  /** The catalogue's DAOs on the bot's networks. */
  catalogue(): Promise<(DaoName & DaoLocation)[]>;
  /**
   * Where an address, a link or a catalogue's name may lead, without reading any contract. `choices` are the DAOs that
   * share a name. Undefined if the text is none of the three.
   */
  locate(text: string, network?: string): Promise<{ locations: DaoLocation[] } | { choices: DaoName[] } | undefined>;
  /** Asks the chains which one of the locations holds a DAO. */
  examine(locations: DaoLocation[]): Promise<FoundDao>;
}
