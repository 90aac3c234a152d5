const TIME_UNITS = new Map(Object.entries({ s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 }));

/** A time such as `10ps` in ns. */
export function nanoseconds(text: string): number | undefined {
  const [, count, unit] = /^(\d+(?:\.\d*)?)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  return Number(count) * (TIME_UNITS.get(unit) ?? NaN) || undefined;
}
