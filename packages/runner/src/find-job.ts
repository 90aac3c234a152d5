import type { Job } from "@atspeed/tasks";

type AnyJob = Job<unknown, unknown, unknown>;
export type JobModules = Readonly<
  Record<string, () => Promise<{ readonly jobs: readonly { name: string }[] }>>
>;

export async function findJob(modules: JobModules, name: string): Promise<AnyJob> {
  const [owner] = name.split("/");
  const { jobs } = Object.hasOwn(modules, owner) ? await modules[owner]() : { jobs: [] };
  const job = jobs.find((candidate) => candidate.name === name);
  if (!job) throw new Error(`no package lists a job "${name}" in its "./jobs" export`);
  return job as AnyJob;
}
