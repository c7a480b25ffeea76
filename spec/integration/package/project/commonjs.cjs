/* eslint-disable @typescript-eslint/no-require-imports */
require("./check.cjs")(require("flintframe"), require("flintframe/testing"));
