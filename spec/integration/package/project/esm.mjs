import * as flintframe from "flintframe";
import * as testing from "flintframe/testing";
import check from "./check.cjs";

check(flintframe, testing);
