import { VerificationError } from "@atspeed/atpg-tdf";
import { expect, test } from "vitest";
import { verifying } from "../src/models/verify.js";

function requestWith(signal?: AbortSignal) {
  const failures = [];
  return {
    failures,
    options: { verify: true },
    engine: { signal },
    job: { fail: (text) => failures.push(text) },
  };
}

test("a second proof that disagrees is a failed check, and the result stands", async () => {
  const request = requestWith();
  const search = async (verify) =>
    verify ? Promise.reject(new VerificationError(Int32Array.of(3))) : "result";
  expect(await verifying(request, search)).toBe("result");
  expect(request.failures).toEqual([expect.stringContaining("found a test for 1")]);
});

test("so is one that is cut short", async () => {
  const request = requestWith(AbortSignal.abort());
  await verifying(request, async () => "result");
  expect(request.failures).toEqual([expect.stringContaining("stopped")]);
});
