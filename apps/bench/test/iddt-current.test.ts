import { fitLine } from "@atspeed/iddt-sim";
import { needs, scratchFolder } from "@atspeed/testing";
import { expect, test } from "vitest";
import { FITTED_OHMS, fitTechnology, modelChain } from "../src/iddt-current/calibration.js";
import { spiceChain } from "../src/iddt-current/spice-chain.js";

test("in ngspice charge and delay rise linearly with an open, and the calibrated model follows", (context) => {
  needs(context, "ngspice");
  const folder = scratchFolder();
  const technology = fitTechnology(FITTED_OHMS.map((ohms) => spiceChain(folder, ohms, true)));
  const unseen = [1e4, 5e4, 15e4, 5e5];
  for (const rising of [true, false]) {
    const samples = unseen.map((ohms) => spiceChain(folder, ohms, rising));
    for (const quantity of ["charge", "delay"] as const) {
      const { slope, rSquared } = fitLine(
        unseen,
        samples.map((sample) => sample[quantity]),
      );
      expect(slope).toBeGreaterThan(0);
      expect(rSquared).toBeGreaterThan(0.99);
      for (const sample of samples) {
        const ours = modelChain(technology, sample.resistance, rising)[quantity];
        expect(Math.abs(ours / sample[quantity] - 1)).toBeLessThan(0.1);
      }
    }
  }
});
