import type { Warning } from "../solver/result.ts";
import type { Setting } from "./scales.ts";

/** Keys and bodies that are valid, but cannot do what the user will expect. */
export function bodyWarnings({ bodies, time }: Setting, covered: readonly boolean[]): Warning[] {
  return bodies.flatMap(({ velocity, motion }, index) => {
    const warnings: Warning[] = [];
    if (covered[index]) {
      warnings.push({
        code: "covered-body",
        message: `bodies.${index} is wholly covered by other solids, so no fluid touches it.`,
      });
    }
    const unused = velocity.findIndex((start, i) => start !== 0 && (!time || motion[i].kind !== "free"));
    if (unused >= 0) {
      warnings.push({
        code: "unused-velocity",
        message:
          `bodies.${index}.${unused < 2 ? "velocity" : "angularVelocity"} has no effect: it only starts a free component in a scene with "time". ` +
          `To drive the body, write "motion": {"${["x", "y", "angle"][unused]}": {"velocity": ${velocity[unused]}}}.`,
      });
    }
    return warnings;
  });
}
