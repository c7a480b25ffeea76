import { elementsPerRow } from "../../columnar/vector.js";
import { isIntegral } from "../../types/sql-type.js";
import type { FrameKernel, WindowCall } from "./definition.js";
import { extremeKernel, nthKernel } from "./kernels/picking.js";
import { countKernel, exactSumKernel, floatKernel } from "./kernels/sums.js";

/** A specialised kernel for a common aggregate, faster over window frames than its accumulator. */
export function fastKernel(call: WindowCall): FrameKernel | undefined {
  const { name, type, args } = call;
  switch (name) {
    case "count":
      return countKernel(call);
    case "sum": {
      if (type.kind === "double") return floatKernel(call, "sum");
      const input = args[0].type;
      const fitsLong = isIntegral(input) || (input.kind === "decimal" && elementsPerRow(input) === 1);
      return fitsLong ? exactSumKernel(call) : undefined;
    }
    case "avg":
      return type.kind === "double" ? floatKernel(call, "mean") : undefined;
    case "min":
      return extremeKernel(-1);
    case "max":
      return extremeKernel(1);
    case "first":
    case "any_value":
      return nthKernel(1, args[1]?.constant === true);
    case "last":
      return nthKernel(-1, args[1]?.constant === true);
    default:
      return undefined;
  }
}
