import { sliceMorsels, totalOf, withSteps } from "../runtime/morsel.js";
import { storeLeading } from "./materialise.js";
import type { Execute } from "./operator.js";

/** LIMIT and OFFSET. It stops reading as soon as it has enough rows. */
export function slice(offset: number, limit: number | null): Execute {
  const end = offset + (limit ?? Infinity);
  return async ([input], context) => {
    const { morsels } = withSteps(input, [{ kind: "slice", start: 0, end }]);
    const first = end > 0 ? await storeLeading(morsels, end, context) : [];
    return { partitionCount: 1, morsels: sliceMorsels(first, offset, end), cheap: true };
  };
}

export function tail(count: number): Execute {
  return async ([input], context) => {
    const all = await storeLeading(input.morsels, Infinity, context);
    return { partitionCount: 1, morsels: sliceMorsels(all, totalOf(all, "rows") - count, Infinity), cheap: true };
  };
}
