import type { Request } from "../faults/model.js";

/**
 * Runs a search of the line-fault engine, with its second proof if that was asked for. A second proof that disagrees,
 * or is cut short, is a failed check, and the result is then that of the search alone.
 */
export async function verifying<Result>(
  { options, job, engine }: Pick<Request, "options" | "job" | "engine">,
  search: (verify: boolean) => Promise<Result>,
): Promise<Result> {
  if (!options.verify) return search(false);

  const { VerificationError } = await import("@atspeed/atpg-tdf");
  try {
    const result = await search(true);
    if (engine.signal?.aborted)
      job.fail("the run was stopped before every untestable fault was proved again.");
    return result;
  } catch (error) {
    if (!(error instanceof VerificationError)) throw error;
    job.fail(`${error.message}. Do not trust the count of untestable faults, and please report this.`);
    return search(false);
  }
}
