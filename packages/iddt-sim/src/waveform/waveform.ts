/** Supply current in mA against time in ns from the launch edge: straight between its points, 0 outside them. */
export interface Waveform {
  /** Ascending. */
  readonly time: Float64Array;
  readonly current: Float64Array;
}

/** A triangle of current. */
export interface Pulse {
  readonly start: number;
  readonly peak: number;
  readonly end: number;
  readonly height: number;
}

/** The exact sum of the pulses, with a point at every corner. */
export function sumPulses(pulses: readonly Pulse[]): Waveform {
  // Many gates switch together, so there are far fewer distinct corners than pulses.
  const corners = new Map<number, { bend: number; opened: number }>();
  const bendAt = (time: number, bend: number, opened: number): void => {
    const corner = corners.get(time);
    if (!corner) return void corners.set(time, { bend, opened });
    corner.bend += bend;
    corner.opened += opened;
  };
  for (const { start, peak, end, height } of pulses) {
    const [up, down] = [height / (peak - start), height / (end - peak)];
    bendAt(start, up, 1);
    bendAt(peak, -up - down, 0);
    bendAt(end, down, -1);
  }
  const time = Float64Array.from(corners.keys()).sort();
  const current = new Float64Array(time.length);
  let [level, slope, open] = [0, 0, 0];
  time.forEach((now, point) => {
    const { bend, opened } = corners.get(now)!;
    if (point > 0) level += slope * (now - time[point - 1]);
    slope += bend;
    open += opened;
    // Between pulses the current is exactly 0, whatever rounding has gathered.
    if (open === 0) [level, slope] = [0, 0];
    current[point] = Math.max(level, 0);
  });
  return { time, current };
}

/** The integral of the current, in pC. */
export function chargeOf({ time, current }: Waveform): number {
  let charge = 0;
  for (let point = 1; point < time.length; point++) {
    charge += ((current[point - 1] + current[point]) / 2) * (time[point] - time[point - 1]);
  }
  return charge;
}

export function currentAt({ time, current }: Waveform, instant: number): number {
  let [low, high] = [0, time.length - 1];
  if (!(instant >= time[low] && instant <= time[high])) return 0;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (time[middle] <= instant) low = middle;
    else high = middle;
  }
  if (instant === time[high]) return current[high];
  return current[low] + ((current[high] - current[low]) * (instant - time[low])) / (time[high] - time[low]);
}

/** From the launch edge to the last time that the current is above `threshold`, or 0 if it never is. */
export function pulseWidthOf({ time, current }: Waveform, threshold: number): number {
  let last = time.length - 1;
  while (last >= 0 && current[last] <= threshold) last--;
  if (last < 0) return 0;
  if (last === time.length - 1) return Math.max(0, time[last]);
  const share = (current[last] - threshold) / (current[last] - current[last + 1]);
  return Math.max(0, time[last] + share * (time[last + 1] - time[last]));
}
