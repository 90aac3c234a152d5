import type { Span } from "../tree.js";
import type { Declaration } from "./ast.js";

/** What a piece of syntax holds at any depth. */
interface Mentions {
  /** Every name, and every operator in quotes. */
  readonly names: ReadonlySet<string>;
  /** Where its sequential statements are. */
  readonly spans: readonly Span[];
  /** Its subprograms and aliases: whatever a call by name may lead to. */
  readonly callees: readonly Declaration[];
}

const known = new WeakMap<object, Mentions>();

export function mentionsOf(syntax: object): Mentions {
  let mentions = known.get(syntax);
  if (mentions) return mentions;

  // Any condition may call "??" without naming it.
  const names = new Set<string>(['"??"']);
  const spans: Span[] = [];
  const callees: Declaration[] = [];
  const pending: object[] = [syntax];
  for (const part of pending) {
    if ("kind" in part && (part.kind === "subprogram" || part.kind === "alias"))
      callees.push(part as Declaration);
    for (const [key, value] of Object.entries(part) as [string, unknown][]) {
      if (typeof value === "string") {
        if (key === "operator") names.add(`"${value}"`);
        else if (key === "name" || Array.isArray(part)) names.add(value);
      } else if (typeof value === "object" && value) {
        if (key !== "at") pending.push(value);
        else if ("endLine" in value) spans.push(value as Span);
      }
    }
  }
  known.set(syntax, (mentions = { names, spans, callees }));
  return mentions;
}
