import type { Cell } from "./sections.js";

/** Text that is HTML or SVG already. Everything else that enters a page is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | Cell | readonly Part[];

/** A name stands in a page many times, so one of absurd length must not stand there whole. */
const LONGEST_WORD = 400;

function abridged(text: string): string {
  if (text.length <= LONGEST_WORD) return text;
  const kept = LONGEST_WORD / 2;
  return text.replace(/\S+/g, (word) =>
    word.length > LONGEST_WORD ? `${word.slice(0, kept)}…${word.slice(-kept)}` : word,
  );
}

function flatten(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === "object") return part.map(flatten).join("");
  return abridged(String(part ?? "")).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose inserted values stay text. Put attribute values in quotes. */
export function markup(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(fixed.reduce((text, next, at) => text + flatten(parts[at - 1]) + next));
}

export function formatCell(cell: Cell): string {
  if (typeof cell === "string" || cell === undefined) return cell ?? "";
  return cell.toLocaleString("en-US", {
    maximumSignificantDigits: Number.isInteger(Number(cell)) ? undefined : 6,
  });
}

/** The end of a hierarchical name says the most. The whole name is in the tooltip. */
export function shortened(name: string, room: number): string {
  const characters = [...name.slice(-2 * room - 2)];
  return characters.length <= room ? name : `…${characters.slice(1 - room).join("")}`;
}
