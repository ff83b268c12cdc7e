import type { DayRange } from "~/base/days";
import { queueFilterSchema } from "~/steps/queue/queue-filter";
import { rangeIn } from "./range";

/** The misses that a query of the queue's URL stands for. */
export const selectionIn = (query: Record<string, string | undefined>, span: DayRange | undefined) => ({
  ...queueFilterSchema.parse(query),
  range: rangeIn(query, span),
});
