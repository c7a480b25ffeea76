import { status, type StatusObject } from "@grpc/grpc-js";
import { SparkError } from "../common/errors.js";
import type { Endpoint } from "./connection-string.js";
import { message } from "./protocol/declaration.js";
import { decode } from "./protocol/decode.js";

/** The only error condition that is retried. */
export const UNAVAILABLE = "CONNECT.UNAVAILABLE";

export const Status = message("google.rpc.Status", {
  details: [3, message("google.protobuf.Any", { typeUrl: [1, "string"], value: [2, "bytes"] }), "repeated"],
});

export const ErrorInfo = message("google.rpc.ErrorInfo", {
  metadata: [
    3,
    message("google.rpc.ErrorInfo.MetadataEntry", { key: [1, "string"], value: [2, "string"] }),
    "repeated",
  ],
});

/** Matches the INTERNAL errors that come from the transport, not from the server. */
const BROKEN_STREAM = /^(Received RST_STREAM|Write error)/;
const LOST_SESSION = /^INVALID_HANDLE\.SESSION_/;

export function hasCondition(error: unknown, prefix: string): error is SparkError {
  return error instanceof SparkError && error.condition.startsWith(prefix);
}

/** Converts a gRPC status. The gRPC error is not kept as the cause, since it holds headers. */
export function errorFromStatus(failure: StatusObject, endpoint: Endpoint): SparkError {
  const details = endpoint.redact(failure.details);
  const info = errorInfoOf(failure);
  const condition = info?.get("errorClass") ?? /^\[([A-Z][A-Z\d_.]+)\]/.exec(details)?.[1];
  if (condition) return serverError(condition, details);
  if (info) return new SparkError("CONNECT.SERVER_ERROR", details);

  const server = `The Spark Connect server at ${endpoint.address}`;
  // The caller handles its own cancellations, so CANCELLED here is from a proxy or a server shutting down.
  if (failure.code === status.UNAVAILABLE || failure.code === status.CANCELLED || BROKEN_STREAM.test(details)) {
    return unreachable(endpoint, details.replace(/\s*Resolution note: $/, ""));
  }
  if (failure.code === status.UNAUTHENTICATED) {
    const problem = endpoint.headers().has("authorization") ? "refused the token" : "asks for a token";
    return new SparkError("CONNECT.UNAUTHENTICATED", `${server} ${problem}: ${details}`);
  }
  return new SparkError(
    `CONNECT.${status[failure.code] ?? "UNKNOWN"}`,
    `${server} did not complete the call: ${details}`,
  );
}

export function unreachable({ address }: Endpoint, reason: string): SparkError {
  return new SparkError(UNAVAILABLE, `The Spark Connect server at ${address} cannot be reached: ${reason}`);
}

export function brokenResponse(problem: string): SparkError {
  return new SparkError("CONNECT.INVALID_RESPONSE", `The server's answer cannot be used: ${problem}.`);
}

function serverError(condition: string, details: string): SparkError {
  const text = details.replace(`[${condition}] `, "");
  if (!LOST_SESSION.test(condition)) return new SparkError(condition, text);
  const cause = "The server no longer has this session: it expired or was closed, or the server restarted.";
  return new SparkError(condition, `${cause} Create a new SparkSession. ${text}`);
}

function errorInfoOf({ metadata }: StatusObject): Map<string | undefined, string | undefined> | undefined {
  const [bytes] = metadata.get("grpc-status-details-bin");
  if (typeof bytes !== "object") return undefined;
  try {
    const info = decode(Status, bytes).details?.find(({ typeUrl }) => typeUrl?.endsWith(ErrorInfo.name))?.value;
    return info && new Map(decode(ErrorInfo, info).metadata?.map(({ key, value }) => [key, value]));
  } catch {
    // Truncated error details must not hide the error itself.
    return undefined;
  }
}
