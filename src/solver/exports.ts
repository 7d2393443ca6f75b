/** WASM takes a boolean as 0 or 1, and returns it so. */
type Flag = boolean | number;

/** The functions of `assembly/api/`, where each is described. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;

  begin(
    nx: number,
    ny: number,
    hx: number,
    hy: number,
    alternating: Flag,
    walls: number,
    bodies: number,
    memoryLimit: number,
    startBytes: number,
  ): void;
  defineBody(index: number, length: number, radius: number, container: Flag, stationary: Flag): number;
  defineExposed(body: number, length: number, shiftX: number, shiftY: number): number;
  placeBody(index: number, x: number, y: number, angle: number): void;
  build(pieces: number, largestFront: number, lasting: number, passing: number, andersonDepth: number): void;
  setMethod(
    h: number,
    gamma0: number,
    degree: number,
    ghostVelocity: number,
    ghostPressure: number,
    skew: number,
  ): void;
  setBodyStatus(index: number, unknowns: number, crossedWalls: number, retired: Flag): void;

  setFluid(viscosity: number, effectiveViscosity: number, inertia: number): void;
  setStream(x: number, y: number): void;
  setConvection(density: number): void;
  setBodyFlux(body: number, flux: number): void;
  cut(): void;
  assemble(): void;
  setSource(lastWeight: number, olderWeight: number): void;
  guess(ratio: number): void;
  setSlip(point: number, x: number, y: number): void;
  limitReynolds(ceiling: number): number;
  iterate(jacobian: number, tolerance: number, mostSolves: number): number;
  extrapolationError(ratio: number): number;
  fillSolid(lastStep: Flag, virtualToo: Flag): void;
  accept(): void;
  findGaps(): void;
  constrainGaps(step: number): void;
  guessContacts(): void;
  finishContacts(): Flag;
  isTouching(body: number): Flag;
  equationsAddress(body: number): number;

  addressOf(array: number): number;
  countedWork(): number;
  lastChange(): number;
  unknownCount(): number;
  peakBytes(): number;
  queryLoads(): number;
  querySurface(): number;
  queryProbe(x: number, y: number): number;
  queryPoints(): number;
  queryFlux(): number;
  queryBlocked(): number;
  prepareSamples(): void;
  queryTriangleSamples(triangle: number): number;
  querySurfaceSamples(): number;
}

export const Shared = {
  flow: 0,
  source: 1,
  last: 2,
  older: 3,
  nodeKinds: 4,
  triangleKinds: 5,
  reach: 6,
  leastGaps: 7,
  out: 8,
} as const;

/** Where the factored matrix holds the Jacobian of convection. */
export const Jacobian = { nowhere: 0, atBodies: 1, everywhere: 2 } as const;
export type Jacobian = (typeof Jacobian)[keyof typeof Jacobian];

export const Outcome = { converged: 0, slow: 1, diverged: 2 } as const;

export const PHASES = ["other", "cut", "assemble", "factor", "solve", "convection", "contact", "large fronts"] as const;
export type Phase = (typeof PHASES)[number];
