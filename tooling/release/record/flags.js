import { execFileSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";

/** The arguments and flags of each command of a built `bin.js`. */
export function commandsOf(bin) {
  const preload = new URL("print-commands.js", import.meta.url).href;
  return JSON.parse(execFileSync(process.execPath, ["--import", preload, bin], { encoding: "utf8" }));
}

function* flagProblems(then, now, releasedFlags) {
  if (now === undefined) return yield "is gone";

  for (const field of ["short", "default", "variable", "implies"]) {
    if (then[field] !== undefined && !isDeepStrictEqual(then[field], now[field]))
      yield `has another ${field}`;
  }
  if (now.value !== then.value && !(then.value === "required" && now.value === "optional"))
    yield "takes its value in another way";
  if (now.mandatory && !then.mandatory) yield "is mandatory";

  if (then.accepts !== undefined && now.accepts !== "anything") {
    const values = [then.accepts].flat();
    for (const value of values) if (!now.accepts?.includes(value)) yield `refuses ${value}`;
  }
  for (const other of now.conflicts ?? []) {
    if (other in releasedFlags && !then.conflicts?.includes(other)) yield `conflicts with ${other}`;
  }
}

function* commandProblems(then, now) {
  if (now === undefined) return yield "is gone";

  if (now.arguments.length < then.arguments.length) yield "takes fewer arguments";
  for (const [at, { required, variadic }] of now.arguments.entries()) {
    const old = then.arguments[at];
    if (required && !old?.required) yield `demands argument ${at + 1}`;
    if (old?.variadic && !variadic) yield `takes argument ${at + 1} only once`;
  }

  for (const [flag, old] of Object.entries(then.flags)) {
    for (const problem of flagProblems(old, now.flags[flag], then.flags)) yield `${flag} ${problem}`;
  }
  for (const [flag, { mandatory }] of Object.entries(now.flags)) {
    if (mandatory && !(flag in then.flags)) yield `demands ${flag}`;
  }
}

/** Every way in which a command line that was accepted is refused, or means something else. */
export function brokenFlags(then, now) {
  return Object.entries(then).flatMap(([name, command]) =>
    Array.from(commandProblems(command, now[name]), (problem) => `${name} ${problem}`),
  );
}
