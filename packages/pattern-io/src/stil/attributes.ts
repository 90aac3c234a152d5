// What the block after a signal or a group says of it.
import { Level } from "@atspeed/design";
import { quote } from "@atspeed/text";
import { refuse, type Statement, type Warn } from "./syntax.js";

export interface Attributes {
  /** Its data is numbers, each few bits of which choose one of `characters`. */
  readonly base?: { readonly radix: 10 | 16; readonly characters: string };
  /** The bits that a number has to spare are its first, and not its last. */
  readonly alignsRight?: boolean;
  /** How long passed data is: in bits, or in shifts. */
  readonly dataBits?: number;
  readonly scanLength?: number;
  /** What is driven until the pattern says otherwise. */
  readonly defaultState?: Level;
  /** The character that `\m` makes of one, and `\j` of two. */
  readonly map?: ReadonlyMap<string, string>;
}

const DEFAULT_STATES: Readonly<Record<string, Level>> = {
  ...{ D: Level.Low, U: Level.High, Z: Level.Floating },
  ...{ ForceDown: Level.Low, ForceUp: Level.High, ForceOff: Level.Floating },
};

function malformed(entry: Statement): never {
  refuse(`${quote(entry.words.join(" "))} is no attribute that a signal can have`, "Correct it", entry);
}

function mapOf({ block = [] }: Statement): Map<string, string> {
  const pairs = block.map((entry) => /^(\w\w?)->(\w+)$/.exec(entry.words.join("")) ?? malformed(entry));
  return new Map(pairs.map(([, from, to]) => [from, to]));
}

function attributeOf(entry: Statement, warn: Warn): Attributes {
  const [keyword, value, characters] = entry.words;
  const count = /^\d+$/.test(value) ? Number(value) : undefined;

  if (keyword === "Base" && (value === "Hex" || value === "Dec") && /^\w+$/.test(characters ?? ""))
    return { base: { radix: value === "Hex" ? 16 : 10, characters } };
  if (keyword === "Alignment" && (value === "MSB" || value === "LSB"))
    return { alignsRight: value === "LSB" };
  if (keyword === "DataBitCount" && count !== undefined) return { dataBits: count };
  if (keyword === "ScanIn" || keyword === "ScanOut") return { scanLength: count };
  if (keyword === "DefaultState" && Object.hasOwn(DEFAULT_STATES, value))
    return { defaultState: DEFAULT_STATES[value] };
  if (keyword === "WFCMap") return { map: mapOf(entry) };
  if (keyword !== "Termination") malformed(entry);

  if (value === "TerminateHigh" || value === "TerminateLow") warnOfTermination(entry, warn);
  return {};
}

export function warnOfTermination(statement: Statement, warn: Warn): void {
  warn("a Termination is not simulated: a pin that nothing drives still counts as floating", statement);
}

export function readAttributes({ block }: Statement, warn: Warn): Attributes | undefined {
  return block?.reduce<Attributes>((all, entry) => ({ ...all, ...attributeOf(entry, warn) }), {});
}
