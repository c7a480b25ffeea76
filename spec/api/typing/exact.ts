import type { DataFrame } from "../../../lib/index.js";

type Same<One, Other> =
  (<Probe>() => Probe extends One ? 1 : 2) extends <Probe>() => Probe extends Other ? 1 : 2 ? true : false;

/** `typeOf(value).is<Expected>()` compiles only if the two types are the same. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [never]): void;
};

/** The same for the row of a DataFrame, which is `unknown` if it is loose. */
export declare function rowOf<Shape>(frame: DataFrame<Shape>): ReturnType<typeof typeOf<Shape>>;
