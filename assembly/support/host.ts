/** Tells the host which phase the time from now on belongs to. Only benchmarks listen. */
export declare function enterPhase(phase: i32): void;

/** Does not return: the host throws. */
export declare function outOfMemory(limitBytes: f64): void;
