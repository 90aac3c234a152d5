import { spawn } from "node:child_process";
import type { Row } from "./row.js";

export interface Timed {
  /** Wall time, from start to exit. */
  readonly seconds: number;
  readonly stdout: string;
  /** It was stopped at the limit. */
  readonly stopped: boolean;
}

export interface TimingOptions {
  readonly limitSeconds?: number;
  readonly cwd?: string;
}

/** Runs a program, with no shell, and fails if it does. */
export function timeProgram(
  program: string,
  args: readonly string[],
  options: TimingOptions = {},
): Promise<Timed> {
  const { limitSeconds, cwd } = options;
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const timeout = limitSeconds && Math.ceil(limitSeconds * 1000);
    const child = spawn(program, args, {
      cwd,
      timeout,
      killSignal: "SIGKILL",
      stdio: ["ignore", "pipe", "pipe"],
    });
    let [stdout, stderr] = ["", ""];
    child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
    child.on("error", reject);
    child.on("close", (status, signal) => {
      if (status === 0 || child.killed)
        resolve({ seconds: (performance.now() - start) / 1000, stdout, stopped: child.killed });
      else
        reject(
          new Error(
            `${program} ${args.join(" ")} ended with ${signal ?? `status ${status}`}: ${stderr.trim()}`,
          ),
        );
    });
  });
}

const MOST_ROUNDS = 7;
const ENOUGH_SECONDS = 15;

/** The median run of each. Short runs are noisy, so the two take turns for a while. */
export async function sideBySide<First extends Timed, Second extends Timed>(
  first: () => Promise<First>,
  second: () => Promise<Second>,
): Promise<[First, Second]> {
  const [firsts, seconds]: [First[], Second[]] = [[], []];
  const start = performance.now();
  // An odd number of rounds has a middle one.
  do {
    firsts.push(await first());
    seconds.push(await second());
  } while (
    firsts.length % 2 === 0 ||
    (firsts.length < MOST_ROUNDS && performance.now() - start < ENOUGH_SECONDS * 1000)
  );
  const median = <Run extends Timed>(runs: Run[]): Run =>
    runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
  return [median(firsts), median(seconds)];
}

/** Three significant digits: more would be noise. */
export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Wall times side by side, with their ratio. */
export function speedRow(item: string, peer: Timed, ours: Timed): Row {
  const ratio = peer.seconds / ours.seconds;
  return {
    item,
    measure: "seconds",
    reference: rounded(peer.seconds),
    ours: rounded(ours.seconds),
    verdict: ratio > 1 ? "improved" : "differs",
    why: `${peer.stopped ? "at least " : ""}${rounded(ratio)} times as fast`,
  };
}
