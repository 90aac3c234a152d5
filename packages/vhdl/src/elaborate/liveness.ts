// A statement is dead only if every use of it has been looked at. This keeps account of the uses that were not: of
// code that is skipped, and of whatever that code could call. It goes by names alone, and so errs towards "live".
import type { Declaration, Unit } from "../syntax/ast.js";
import { mentionsOf } from "../syntax/mentions.js";
import type { Span } from "../tree.js";

export class Liveness {
  /** The statements that run, or may run, where no process shows it. */
  readonly spans = new Set<Span>();
  private readonly callees = new Map<string, Declaration[]>();
  private readonly impure = new Set<string>();
  private readonly called = new Set<string>();
  private readonly skipped = new WeakSet<object>();

  add(unit: Unit): void {
    for (const callee of mentionsOf(unit).callees) {
      if (!this.callees.get(callee.name)?.push(callee)) this.callees.set(callee.name, [callee]);
      if (callee.kind === "subprogram" && callee.isImpure) this.impure.add(callee.name);
    }
  }

  /** Notes that this syntax may run without being analysed. */
  skip(syntax: object): void {
    const pending = [syntax];
    for (const part of pending) {
      if (this.skipped.has(part)) continue;
      this.skipped.add(part);
      const { names, spans } = mentionsOf(part);
      for (const span of spans) this.spans.add(span);
      for (const name of names) {
        if (!this.called.has(name)) pending.push(...(this.callees.get(name) ?? []));
        this.called.add(name);
      }
    }
  }

  /** Whether an expression in this syntax may call an impure function, and so write to a variable. */
  mayWrite(syntax: object): boolean {
    if (this.impure.size === 0) return false;
    const names = new Set(mentionsOf(syntax).names);
    for (const name of names) {
      if (this.impure.has(name)) return true;
      const aliases = this.callees.get(name)?.filter(({ kind }) => kind === "alias") ?? [];
      for (const alias of aliases) for (const other of mentionsOf(alias).names) names.add(other);
    }
    return false;
  }
}
