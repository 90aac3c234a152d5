// A function cannot be sent to another thread or machine, so a job travels as its name, and is looked up there.
import type { Job } from "@atspeed/tasks";
import { jobModules } from "./job-modules.js";

type AnyJob = Job<unknown, unknown, unknown>;

export interface OwnJobs {
  /** Modules of your own that export a list named `jobs`. These are found as well as atspeed's. */
  readonly jobModules?: readonly URL[];
}

async function jobsIn(url: string): Promise<readonly AnyJob[]> {
  const { jobs } = (await import(/* @vite-ignore */ url)) as { jobs?: unknown };
  if (!Array.isArray(jobs)) throw new TypeError(`${url} is in jobModules, but exports no list named "jobs"`);
  return jobs as AnyJob[];
}

async function ourJobs(name: string): Promise<readonly { readonly name: string }[]> {
  const [owner] = name.split("/");
  if (!Object.hasOwn(jobModules, owner)) return [];
  return (await jobModules[owner as keyof typeof jobModules]()).jobs;
}

/** Looks in the caller's modules first. A name only picks among what these export: it never says what to load. */
export async function findJob(name: string, ownModules: readonly string[]): Promise<AnyJob> {
  const own = (await Promise.all(ownModules.map(jobsIn))).flat();
  const isWanted = (candidate: { readonly name: string }): boolean => candidate.name === name;
  const job = own.find(isWanted) ?? (await ourJobs(name)).find(isWanted);
  if (!job)
    throw new Error(`no package lists a job "${name}" in its "./jobs" export, and none of jobModules does`);
  return job as AnyJob;
}
