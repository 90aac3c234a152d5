import { type Logic, type Path, type PathException, seededRandom } from "@atspeed/circuit";

/** Up to three, of up to three stages. */
export function randomExceptions(seed: number, { netCount, fanin, endpoints }: Logic): PathException[] {
  const random = seededRandom(seed, 7);
  const siteCount = netCount + fanin.length + endpoints.length;
  return Array.from({ length: random.below(4) }, () => {
    const length = 1 + random.below(3);
    const stage = (): Int32Array =>
      Int32Array.from({ length: length * length }, () => random.below(siteCount));
    return { stages: Array.from({ length }, stage) };
  });
}

export function isExcepted(circuit: Logic, path: Path, exceptions: readonly PathException[]): boolean {
  const { netCount, fanin, pinGate } = circuit;
  const sites = [
    path.source,
    ...path.pins.flatMap((pin) => [netCount + pin, pinGate[pin]]),
    netCount + fanin.length + path.endpoint,
  ];
  return exceptions.some(({ stages }) => {
    let from = 0;
    return stages.every(
      (stage) => (from = sites.findIndex((site, at) => at >= from && stage.includes(site))) >= 0,
    );
  });
}
