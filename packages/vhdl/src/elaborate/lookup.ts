// Simple and expanded names.
import { invalid, Unmodelled } from "../limits.js";
import type { At, Node } from "../syntax/ast.js";
import type { Entry, Namespace, Scope } from "./scope.js";

/** Reserved words of later revisions, which the parser takes for names since older code may use them so. */
const LATER_WORDS = ["force", "release", "reject", "inertial"];

/** The library, package or labelled statement that a prefix names, if it names one. */
function namespaceOf(scope: Scope, prefix: Node): Namespace | undefined {
  if (prefix.kind === "name") {
    const [entry] = scope.find(prefix.name);
    if (entry && "inside" in entry) return entry.inside;
    if (entry?.kind === "value" || entry?.kind === "failed") return undefined;
    const labelled = scope.labelled(prefix.name);
    if (entry || labelled) return labelled;
    throw new Unmodelled(`${prefix.name} is not known`, prefix.at);
  }
  const [entry] = entriesOf(scope, prefix);
  return entry && "inside" in entry ? entry.inside : undefined;
}

/** What a simple or expanded name stands for. Any other node has no entries. */
export function entriesOf(scope: Scope, node: Node): readonly Entry[] {
  if (node.kind !== "name" && node.kind !== "select") return [];
  const entries =
    node.kind === "name" ? scope.find(node.name) : namespaceOf(scope, node.prefix)?.own(node.name);
  if (!entries) return [];
  if (entries.length === 0) {
    const problem = `${node.name} is not declared`;
    if (scope.gap || node.kind === "select" || LATER_WORDS.includes(node.name))
      throw new Unmodelled(problem, node.at);
    throw invalid(problem, node.at, "Declare it, or add the use clause of its package");
  }
  if (entries[0].kind === "failed") throw placed(entries[0].error, node.at);
  return entries;
}

/** An error of a standard package has no place until its name is used. */
export function placed({ message, place }: Unmodelled, at: At): Unmodelled {
  return new Unmodelled(message, place ?? at);
}

/** The last name in `library.unit` or `library.unit(architecture)`. */
export function simpleName(node: Node): string {
  const named = node.kind === "apply" ? node.prefix : node;
  return "name" in named ? named.name : "";
}
