// How the values of a key column become words. Both TypeScript and AssemblyScript read this file.

/** Two's complement of one, two or four words. */
export const INTEGER_KEY = 0;
export const FLOAT_KEY = 1;
export const DOUBLE_KEY = 2;
export const BYTES_KEY = 3;
/** A struct: it has only a null flag, and its fields follow as columns of their own. */
export const STRUCT_KEY = 4;
/** Values that only the comparator can order. */
export const OPAQUE_KEY = 5;

// The steps that occur from one value of a column to the next, as bits.
export const RISES = 1;
export const FALLS = 2;
export const TIES = 4;
