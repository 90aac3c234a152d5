import { costPerTask, serialShare } from "../scale/cluster.js";
import { generation, readingAndGrading } from "../scale/size.js";
import type { Suite } from "../suite.js";

export const suite: Suite = {
  title: "Large designs and many workers",
  tables: [
    { title: "Reading and grading a generated design", reference: "goal", rows: readingAndGrading },
    { title: "Tests for its 1,000 longest paths", reference: "goal", rows: generation("--longest", "1000") },
    { title: "Transition tests for it", reference: "goal", rows: generation("--model", "transition") },
    {
      title: "The same under capture launch",
      reference: "goal",
      rows: generation("--model", "transition", "--launch", "capture"),
    },
    { title: "Cost of a task sent through Redis", reference: "goal", rows: costPerTask },
    { title: "The client's serial share", reference: "goal", rows: serialShare },
  ],
};
