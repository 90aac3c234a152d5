import { X } from "@atspeed/circuit";
import { concatenate } from "../bytes.js";
import { expectedResponses } from "../check/responses.js";
import type { ResetTest, TestGroup, TestSet } from "../tester/test-set.js";
import { ASSUMED_CHAIN, isChainAssumed, type TestedDesign } from "../tester/wiring.js";
import { captureName, formatNames } from "./header.js";
import { encode, writeTable } from "./write.js";

function groupTable(group: TestGroup, withResponses: boolean): Generator<Uint8Array, void> {
  const { circuit } = group.capture;
  const pairs = group.pairs.map(({ v1, v2 }) =>
    group.launch === "static" ? { v1: v2, v2 } : { v1: v1 === v2 ? v1.slice() : v1, v2 },
  );
  const responses = withResponses
    ? expectedResponses(circuit, pairs, { maskOutputs: group.maskOutputs })
    : undefined;
  responses?.forEach((response, at) => {
    for (const endpoint of group.maskOf?.(pairs[at]) ?? []) response[endpoint] = X;
  });
  return writeTable(circuit, { pairs, responses });
}

function groupLine({ capture, launch, inputLaunch, maskOutputs }: TestGroup): string {
  const flags = [...(inputLaunch ? ["input-launch"] : []), ...(maskOutputs ? ["mask-outputs"] : [])];
  return `group${formatNames([captureName(capture), launch, ...flags])}\n`;
}

function* resetSection({ capture, port, vector, expected }: ResetTest): Generator<Uint8Array, void> {
  const { circuit } = capture;
  const response = concatenate([new Uint8Array(circuit.outputCount).fill(X), expected]);
  yield encode(`reset${formatNames([captureName(capture), port])}\n`);
  yield* writeTable(circuit, { pairs: [{ v1: vector, v2: vector }], responses: [response] });
}

/**
 * A pattern file in chunks of UTF-8. It is of version 1 if that can hold the tests: they are applied in one way, in the
 * capture `main` that a reader of that version takes them to be for. The chain test follows from the design alone,
 * so it does not count.
 */
export function* writeTestSet(
  set: TestSet,
  main: TestedDesign,
  { responses = false }: { responses?: boolean } = {},
): Generator<Uint8Array, void> {
  const { resetTests = [], chainTest } = set;
  const groups = set.groups.filter(({ pairs }) => pairs.length > 0);
  const [first = { capture: main, launch: "static", pairs: [] }] = groups;
  const isPlain =
    resetTests.length === 0 &&
    captureName(first.capture) === captureName(main) &&
    groups.every((group) => groupLine(group) === groupLine(first));

  yield encode(`# atspeed patterns ${isPlain ? 1 : 2}\n`);
  if (isChainAssumed(main)) yield encode(`# ${ASSUMED_CHAIN}\n`);
  if (isPlain) return yield* groupTable({ ...first, pairs: groups.flatMap(({ pairs }) => pairs) }, responses);

  if (chainTest) yield encode("chain-test\n");
  for (const group of groups) {
    yield encode(groupLine(group));
    yield* groupTable(group, responses);
  }
  for (const test of resetTests) yield* resetSection(test);
}
