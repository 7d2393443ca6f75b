import type { Vec2 } from "../scene/model.ts";
import type { BodyState, Result } from "../solver/result.ts";
import { estimateError } from "./estimate.ts";
import type { BodyCheck, CheckedMesh, Estimate, ForceCheck } from "./types.ts";

export type { BodyCheck, CheckedMesh, Estimate, ForceCheck } from "./types.ts";

type SceneData = Record<string, unknown>;
type Solve = (scene: SceneData) => Promise<Result>;

/**
 * Refinements to try, until two have been solved. Coarser meshes stand in when finer ones are refused.
 * A timed scene refines its step too, so twice the cells a side would cost it eight times the run.
 */
const STEADY_LADDER = [Math.SQRT2, 2, Math.SQRT1_2, 0.5];
const TIMED_LADDER = [Math.SQRT2, Math.SQRT1_2, 0.5];
const MESHES = 3;
const FEWEST_CELLS = 2;

/**
 * Solves a scene as given and on two other meshes, and estimates the error of each body's force and torque.
 *
 * @example
 * const { bodies } = await checkForces(scene, solve);
 * const { value, error } = bodies[0].force[0];
 */
export async function checkForces(scene: unknown, solve: Solve): Promise<ForceCheck> {
  // Solving first validates the scene, and tells which mesh an automatic choice took.
  const result = await solve(scene as SceneData);
  const unchecked = (...notes: string[]): ForceCheck => ({ result, meshes: [meshOf(result)], bodies: [], notes });
  if (result.failure) return unchecked("The scene itself was not solved to its end, so there is nothing to check.");
  if (result.bodies.length === 0) return unchecked("The scene has no bodies, so there is no force to check.");

  const { runs, notes } = await solveOtherMeshes(scene as SceneData, result, solve);
  if (runs.length === 1) return unchecked(...notes, "No second mesh could be solved, so there is no estimate.");

  const refinements = runs.map((run) => Math.sqrt(cellCount(run.stats.cells)));
  const bodies = result.bodies.map((_, body): BodyCheck => {
    const estimate = (read: (state: BodyState) => number): Estimate =>
      estimateError(
        runs.map((run) => read(run.bodies[body])),
        refinements,
        runs.indexOf(result),
      );
    return {
      force: [estimate(({ force }) => force[0]), estimate(({ force }) => force[1])],
      torque: estimate(({ torque }) => torque),
    };
  });
  return { result, meshes: runs.map(meshOf), bodies, notes: [...notes, ...caveats(runs, result)] };
}

/** The runs include `own`, and go from coarse to fine. */
async function solveOtherMeshes(
  scene: SceneData,
  own: Result,
  solve: Solve,
): Promise<{ runs: Result[]; notes: string[] }> {
  const runs = [own];
  const notes: string[] = [];
  for (const factor of scene.time ? TIMED_LADDER : STEADY_LADDER) {
    if (runs.length === MESHES) break;
    if (factor > 1 && notes.length > 0) continue;
    const scaled = (count: number): number => Math.max(FEWEST_CELLS, Math.round(count * factor));
    const cells: Vec2 = [scaled(own.stats.cells[0]), scaled(own.stats.cells[1])];
    if (runs.some((run) => cellCount(run.stats.cells) === cellCount(cells))) continue;
    const outcome = await attempt(refined(scene, cells, factor), solve);
    if (typeof outcome === "string") notes.push(`The mesh of ${cells.join("×")} cells was left out: ${outcome}`);
    else runs.push(outcome);
  }
  return { runs: runs.sort((a, b) => cellCount(a.stats.cells) - cellCount(b.stats.cells)), notes };
}

/** The result, or why there is none. */
async function attempt(scene: SceneData, solve: Solve): Promise<Result | string> {
  try {
    const result = await solve(scene);
    return result.failure?.message ?? result;
  } catch (error) {
    if (!(error instanceof Error) || error.name === "AbortError") throw error;
    return error.message;
  }
}

function refined(scene: SceneData, cells: Vec2, factor: number): SceneData {
  const onMesh = { ...scene, domain: { ...(scene.domain as SceneData), cells } };
  const time = scene.time as { step?: number; end: number } | undefined;
  if (time?.step === undefined) return onMesh;
  const steps = Math.max(1, Math.round((time.end / time.step) * factor));
  return { ...onMesh, time: { ...time, step: time.end / steps } };
}

function caveats(runs: readonly Result[], own: Result): string[] {
  const finest = runs[runs.length - 1];
  const notes: string[] = [];
  if (finest === own) notes.push("The estimates come from coarser meshes alone, and are rough.");
  if (runs.length < MESHES) notes.push("Two meshes can agree by chance, so the estimates may be too small.");
  if (own.stats.steps > 0 && finest.stats.steps <= runs[0].stats.steps) {
    notes.push("The finer meshes took no more steps, so the error in time is not counted. Set time.step to count it.");
  }
  return notes;
}

function meshOf({ stats }: Result): CheckedMesh {
  return { cells: stats.cells, steps: stats.steps };
}

function cellCount([nx, ny]: Vec2): number {
  return nx * ny;
}
