import { loadLibrary } from "../lib/functions/registry.js";

// Many specs call functions without a query, which is what would load them.
await loadLibrary();
