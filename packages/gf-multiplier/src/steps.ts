/** Work that pauses often, so that whoever drives it can look up, and stop. */
export type Steps<Result> = Generator<void, Result>;

export function toTheEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
