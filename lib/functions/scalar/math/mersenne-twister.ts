const SIZE = 624;
const MIDDLE = 397;

/** MT19937, seeded as Commons Math seeds it from a long. Spark draws UUIDs and shuffles from it. */
export class MersenneTwister {
  readonly #state = new Int32Array(SIZE);
  #position = 0;

  constructor(seed: bigint) {
    const state = this.#state;
    const key = [seed >> 32n, seed].map((half) => Number(BigInt.asIntN(32, half)));
    const mix = (i: number, factor: number) => Math.imul(state[i - 1] ^ (state[i - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let i = 1; i < SIZE; i++) state[i] = mix(i, 1812433253) + i;
    for (let step = 0; step < 2 * SIZE - 1; step++) {
      const i = 1 + (step % (SIZE - 1));
      state[i] =
        step < SIZE ? (state[i] ^ mix(i, 1664525)) + key[step % 2] + (step % 2) : (state[i] ^ mix(i, 1566083941)) - i;
      if (i === SIZE - 1) state[0] = state[i];
    }
    state[0] = 0x80000000;
  }

  /** 32 random bits, as an unsigned number. */
  nextWord(): number {
    const state = this.#state;
    const i = this.#position;
    this.#position = (i + 1) % SIZE;
    const joined = (state[i] & 0x80000000) | (state[this.#position] & 0x7fffffff);
    let word = (state[i] = state[(i + MIDDLE) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }

  /** An integer from 0 up to `bound`. */
  nextInt(bound: number): number {
    for (;;) {
      const bits = this.nextWord() >>> 1;
      if ((bound & (bound - 1)) === 0) return Math.floor((bound * bits) / 2 ** 31);
      if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
    }
  }
}
