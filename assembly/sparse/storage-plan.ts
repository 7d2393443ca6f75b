/** What the host expects a problem to need. Storage grows past any of these if it has to. */
export class StoragePlan {
  constructor(
    /** Pieces of surface. */
    readonly pieces: i32,
    /** The unknowns of the largest front. */
    readonly largestFront: i32,
    /** In bytes: for the fronts that outlast a factorisation, and for all that one needs besides. */
    readonly lasting: f64,
    readonly passing: f64,
  ) {}
}
