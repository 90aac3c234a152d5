// Path delay faults, as sets that are never listed. Each job loads only the engines that it needs.
import type { FaultModel } from "../../faults/model.js";

export const pathModel: FaultModel = {
  classify: async (request) => (await import("./classify.js")).classify(request),
  generate: async (request) => (await import("./generate.js")).generate(request),
  grade: async (request, pairs) => (await import("./grade.js")).grade(request, pairs),
  graderOfBatches(request) {
    const { inTasks, withoutCurve, estimator } = request.options;
    if (inTasks || !withoutCurve || estimator) return undefined;
    return async (batches) => (await import("./grade.js")).gradeBatches(request, batches);
  },
  estimate: async (request, pairs, sampling) =>
    (await import("./estimate.js")).estimate(request, pairs, sampling),
};
