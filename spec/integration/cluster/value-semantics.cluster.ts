import { datesGoBackIn, randomColumnsAreValues } from "../../support/value-semantics.js";
import { useSessions } from "./support/sessions.js";

describe("values on a cluster", () => {
  const suite = useSessions();
  randomColumnsAreValues(() => suite.remote);
  datesGoBackIn(() => suite.remote);
});
