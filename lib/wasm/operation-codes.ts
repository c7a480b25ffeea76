// The arithmetic operations. Both TypeScript and AssemblyScript read this file.

export const ADD = 0;
export const SUBTRACT = 1;
export const NEGATE = 2;
export const ABS = 3;
export const MULTIPLY = 4;
export const DIVIDE = 5;
export const QUOTIENT = 6;
export const REMAINDER = 7;
export const POSITIVE_REMAINDER = 8;
