// Pattern files of version 2: sections, each a line that says how its tests are applied and a table as in version 1.
import { InputError, type Place } from "@atspeed/circuit";
import { quote, someOf } from "@atspeed/netlist-io";
import type { ResetTest, TestGroup, TestSet } from "../tester/test-set.js";
import type { TestedDesign } from "../tester/wiring.js";
import { captureName, parseNames, versionIn } from "./header.js";
import { PatternLines, textOf } from "./lines.js";
import type { PatternSet } from "./pattern-set.js";
import { chunksOf, LineSplitter, type LineTaker } from "./splitter.js";

/** A test set, with the expected responses and the lines of each group. */
export interface StoredTestSet extends TestSet {
  readonly groups: readonly (TestGroup & PatternSet)[];
}

const LAUNCHES = ["static", "capture", "shift", "enhanced"] as const;
const FLAGS = ["input-launch", "mask-outputs"];

type Heading = Omit<TestGroup, "pairs"> | Pick<ResetTest, "capture" | "port">;

class Sections implements LineTaker {
  readonly groups: (TestGroup & PatternSet)[] = [];
  readonly resetTests: ResetTest[] = [];
  chainTest = false;
  #section?: { readonly heading: Heading; readonly place: Place; readonly table: PatternLines };
  /** Outside a section. */
  #line = 1;
  #hasVersion = false;

  constructor(
    private readonly captures: readonly TestedDesign[],
    private readonly file?: string,
  ) {}

  get place(): Place {
    return this.#section?.table.place ?? { file: this.file, line: this.#line };
  }

  takeRegularRow(bytes: Uint8Array, start: number): number {
    return this.#section?.table.takeRegularRow(bytes, start) ?? -1;
  }

  take(bytes: Uint8Array): void {
    const { place } = this;
    const text = textOf(bytes, place);
    const [keyword] = text.split(/[ \t]/, 1);
    const isHeading = keyword === "group" || keyword === "reset" || keyword === "chain-test";
    if (this.#section && !isHeading) return this.#section.table.take(bytes);

    this.endSection();
    this.#line = (place.line ?? 0) + 1;
    this.#hasVersion ||= versionIn(text) === "2";
    if (text.startsWith("#") || text.trim() === "") return;
    if (!this.#hasVersion) throw notVersion2(place);
    if (!isHeading)
      throw new InputError("this line is in no section", 'Start one with "group" or "reset"', place);

    const words = parseNames(text.slice(keyword.length), place);
    if (keyword === "chain-test") {
      if (words.length > 0)
        throw new InputError(`${quote(words[0])} follows "chain-test"`, "Remove it", place);
      this.chainTest = true;
      return;
    }
    const capture = this.#captureNamed(words[0], place);
    const heading = (keyword === "group" ? groupHeading : resetHeading)(capture, words.slice(1), place);
    this.#section = { heading, place, table: new PatternLines(capture.circuit, this.file, this.#line) };
  }

  endSection(): void {
    if (!this.#section) return;
    const { heading, place, table } = this.#section;
    const rows = table.handOut(Infinity);
    this.#section = undefined;

    const isSingle = "port" in heading || heading.launch === "static";
    const odd = rows.pairs.findIndex(({ v1, v2 }) => (v1 === v2) !== isSingle);
    if (odd >= 0) {
      const problem = `a row of this section needs ${isSingle ? "one vector" : "two vectors"}`;
      const remedy = "Mend the row, or check that the file is not cut short";
      throw new InputError(problem, remedy, { file: this.file, line: rows.lines?.[odd] });
    }
    if (!("port" in heading)) return void this.groups.push({ ...heading, ...rows });

    const { responses } = rows;
    if (!responses)
      throw new InputError("a reset test needs its expected values", "Add an outputs line", place);
    const { outputCount } = heading.capture.circuit;
    rows.pairs.forEach(({ v2 }, row) =>
      this.resetTests.push({ ...heading, vector: v2, expected: responses[row].subarray(outputCount) }),
    );
  }

  finish(): void {
    this.endSection();
    if (!this.#hasVersion) throw notVersion2({ file: this.file, line: 1 });
  }

  #captureNamed(name: string | undefined, place: Place): TestedDesign {
    const found = this.captures.find((capture) => captureName(capture) === name);
    if (found) return found;
    throw new InputError(
      `the design has no capture ${quote(name ?? "")}`,
      `Name one of ${someOf(this.captures.map(captureName))}, or read the design as it was read for these patterns`,
      place,
    );
  }
}

function notVersion2(place: Place): InputError {
  return new InputError(
    "this is not a pattern file of version 2",
    'One starts with "# atspeed patterns 2"',
    place,
  );
}

function groupHeading(
  capture: TestedDesign,
  [given = "", ...flags]: readonly string[],
  place: Place,
): Heading {
  const launch = LAUNCHES.find((known) => known === given);
  if (!launch)
    throw new InputError(`${quote(given)} is not a launch mode`, `Use one of ${LAUNCHES.join(", ")}`, place);

  const stray = flags.find((flag) => !FLAGS.includes(flag));
  if (stray !== undefined)
    throw new InputError(`${quote(stray)} is not known`, `Use ${FLAGS.join(" or ")}`, place);
  return {
    capture,
    launch,
    inputLaunch: flags.includes("input-launch"),
    maskOutputs: flags.includes("mask-outputs"),
  };
}

function resetHeading(capture: TestedDesign, words: readonly string[], place: Place): Heading {
  const [port = ""] = words;
  const isInput = capture.scan?.ports.some(({ name, direction }) => name === port && direction !== "output");
  if (isInput && words.length === 1) return { capture, port };
  throw new InputError(`the design has no input ${quote(words.join(" "))}`, "Name one reset port", place);
}

/** Whether a file that starts with this text is a pattern file of version 2. */
export function looksLikeTestSet(start: string): boolean {
  const comments = /^(?:\s*#.*)*/.exec(start.slice(0, 1 << 16))?.[0] ?? "";
  return comments.split(/[\r\n]/).some((line) => versionIn(line.trim()) === "2");
}

/**
 * Reads a pattern file of version 2 for a chip's captures, or throws an `InputError` that says where and why it
 * cannot. Whether the pairs obey their launch mode is for `enforceTestMode` to say.
 */
export function parseTestSet(
  source: string | Uint8Array,
  captures: readonly TestedDesign[],
  { file }: { file?: string } = {},
): StoredTestSet {
  const sections = new Sections(captures, file);
  const splitter = new LineSplitter(sections);
  for (const chunk of chunksOf(source)) splitter.push(chunk);
  splitter.finish();
  sections.finish();

  const { groups, resetTests, chainTest } = sections;
  if (groups.length === 0) groups.push({ capture: captures[0], launch: "static", pairs: [] });
  return { groups, resetTests, chainTest };
}
