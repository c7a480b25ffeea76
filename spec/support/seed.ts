const given = process.env.FLINTFRAME_SEED || "1";
if (!/^\d{1,9}$/.test(given)) throw new Error(`FLINTFRAME_SEED must be a whole number below 10^9, not '${given}'.`);

/** The seed of every property test. */
export const seed = Number(given);
