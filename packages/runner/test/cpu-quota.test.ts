import { expect, test } from "vitest";
import { cpuQuota } from "../src/cpu-quota.js";

const quotaWith = (groups: string, files: Record<string, string>) =>
  cpuQuota((file) =>
    file === "/proc/self/cgroup" ? groups : (files[file.replace("/sys/fs/cgroup/", "")] ?? ""),
  );

test("the quota is the tightest of the process's group and those above it", () => {
  expect(quotaWith("0::/\n", { "cpu.max": "150000 100000\n" })).toBe(1.5);
  expect(
    quotaWith("0::/pod/app\n", { "pod/cpu.max": "200000 100000\n", "pod/app/cpu.max": "max 100000\n" }),
  ).toBe(2);
  const version1 = { "cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n" };
  expect(quotaWith("5:cpuset:/docker/a\n4:cpu,cpuacct:/docker/a\n", version1)).toBe(0.5);
});

test("there is none outside a container, or without cgroups", () => {
  expect(
    quotaWith("4:cpu:/\n", { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" }),
  ).toBe(Infinity);
  expect(quotaWith("", {})).toBe(Infinity);
});
