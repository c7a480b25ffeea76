import type { MorselStream } from "../runtime/morsel.js";
import { materialise } from "./materialise.js";
import type { Driver } from "./operator.js";

/** The rows of a subplan that occurs several times. The first copy to start stores them, until the query ends. */
export class ReusedResult implements Driver {
  private stored: Promise<MorselStream> | undefined;

  readonly drive: Driver["drive"] = ([start], context) =>
    (this.stored ??= start().then(async ({ partitionCount, morsels }) => {
      const kept = (await materialise(morsels, context)).map((morsel) => ({ ...morsel, release: undefined }));
      return { partitionCount, morsels: kept, cheap: true };
    }));
}
