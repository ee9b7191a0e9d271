import { availableParallelism, totalmem } from "node:os";
import { disk, readText } from "../source/tree.js";

/** Cores that this process may use. Node 20 counts those of the host, whatever a container's quota. */
export function usableCores(read = (path: string): string | undefined => readText(disk, path)): number {
  const [quota, period] = (
    read("/sys/fs/cgroup/cpu.max") ??
    `${read("/sys/fs/cgroup/cpu/cpu.cfs_quota_us")} ${read("/sys/fs/cgroup/cpu/cpu.cfs_period_us")}`
  )
    .split(/\s+/)
    .map(Number);
  const allowed = quota && period && quota > 0 ? Math.ceil(quota / period) : Infinity;
  return Math.min(availableParallelism(), allowed);
}

export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}
