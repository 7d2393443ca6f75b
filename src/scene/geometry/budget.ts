/** Thrown when geometry would take far longer than its size warrants. */
export class TooIntricate extends Error {}

/**
 * Counted work that all the geometry of one scene shares, so that outlines which cross themselves a million times
 * are refused quickly. One unit is about a comparison of two boxes.
 */
export class Budget {
  private left = 3e7;

  /** Work in proportion to the input is always allowed. */
  grant(units: number): void {
    this.left += units;
  }

  spend(units: number): void {
    this.left -= units;
    if (this.left < 0) throw new TooIntricate();
  }
}
