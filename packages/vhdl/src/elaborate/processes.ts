import { Unmodelled } from "../limits.js";
import type { Concurrent } from "../syntax/ast.js";
import { mentionsOf } from "../syntax/mentions.js";
import { isConstant, TRUE } from "../terms.js";
import type { Call, Statement } from "../tree.js";
import { Activation, type Context } from "./context.js";
import { declareAll } from "./declare.js";
import { ProcessFlow } from "./process-flow.js";
import { Scope } from "./scope.js";
import { runStatements } from "./statements.js";

type ProcessSyntax = Concurrent & { kind: "process" };

function branches({ steps }: Call): boolean {
  return steps.some(({ when, call }) => !isConstant(when) || (call !== undefined && branches(call)));
}

/** The statements of a process. Nothing for a plain assignment, unless it calls a function that branches on data. */
export function elaborateProcess(
  context: Context,
  scope: Scope,
  process: ProcessSyntax,
): Statement[] | undefined {
  if (!process.isPlain) return record(context, scope, process);

  const isOwnFunction = (name: string): boolean =>
    scope.find(name).some((entry) => entry.kind === "routine" && !entry.native);
  context.isQuiet = true;
  const body = [...mentionsOf(process.statements).names].some(isOwnFunction)
    ? record(context, scope, process)
    : [];
  context.isQuiet = false;
  const isModelled = body.every((statement) => statement.kind !== "havoc" || statement.onlyValues);
  if (
    isModelled &&
    body.some((statement) => statement.kind === "operation" && statement.call && branches(statement.call))
  )
    return body;
  context.liveness.skip(process);
  return undefined;
}

function record(context: Context, outer: Scope, process: ProcessSyntax): Statement[] {
  const scope = new Scope(outer).label(process.label);
  context.activation = new Activation(process.mayWait);
  declareAll(context, scope, process.declarations, "process");

  // A wait at either end stands for the sensitivity list. The first activation does not pass a closing one.
  const [first, last] = [process.statements[0], process.statements.at(-1)];
  const opening = first?.kind === "wait" ? first : undefined;
  const closing = last?.kind === "wait" && !opening ? last : undefined;
  if (closing) context.liveness.skip(closing);
  const statements = closing ? process.statements.slice(0, -1) : process.statements;

  const flow = new ProcessFlow();
  try {
    context.apart(flow, () => runStatements(context, scope, statements, { loops: [], opening }));
  } catch (error) {
    if (!(error instanceof Unmodelled)) throw error;
    context.warn(`${error.message}, which leaves the whole process unknown`, error.place ?? process.at);
    context.liveness.skip(process);
    return [{ kind: "havoc", variables: [], when: TRUE }];
  }
  context.activation.finish();
  return flow.statements;
}
