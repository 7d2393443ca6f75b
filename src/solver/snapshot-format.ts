/**
 * A stored format. A change to any of it needs a new version, and a reader for the ones before.
 *
 * Version 1 holds its number, the progress, the bodies, and the last two velocity fields of a uniform mesh. Version 2
 * adds to the first three, and has a head, the mesh's splits and the two steps' sides before the fields. A field is its x components and then
 * its y components, with the nodes along x first and from the bottom up.
 */

import type { Model } from "../scene/model.ts";
import { triple } from "./rigid-body.ts";
import { type BodyRecord, type Loads, NO_PROGRESS, type Progress, type RunState } from "./run-state.ts";

export const VERSION = 2;

/** Version 1 had its own measure of a step in the place of `allowedStep`, and ends at `laggedSteps`. */
const PROGRESS = [
  "time",
  "interval",
  "tick",
  "level",
  "lastStep",
  "steps",
  "calmSteps",
  "impact",
  "jacobianSteps",
  "allowedStep",
  "topBodySpeed",
  "swings",
  "swingGrowth",
  "cellReynolds",
  "fluxMismatch",
  "laggedSteps",
  "clockStart",
  "topSpeed",
  "lookedAt",
  "coarsening",
  "worstCoarsening",
  "narrowAt",
  "fluidRate",
  "triangleLimit",
] as const satisfies readonly (keyof Progress)[];
const LOADS = [
  "forceX",
  "forceY",
  "torque",
  "pressureX",
  "pressureY",
  "area",
  "perimeter",
] as const satisfies readonly (keyof Loads)[];
/** The first column and row of the root cells, their numbers, their size, and the place that they are measured from. */
const GRID_FIELDS = 8;
/** A side's node by its x and y in cells, the mean normal of its surface, and its velocity. */
const SIDE_FIELDS = 6;

/** The numbers that the progress, a body and the head take: in the version that is written, and in each. */
const PRESENT = { progress: PROGRESS.length, body: 17 + LOADS.length, head: 5 + GRID_FIELDS };
const LENGTHS: Readonly<Record<number, Record<"progress" | "body" | "head", number> | undefined>> = {
  1: { progress: 16, body: 11 + LOADS.length, head: 0 },
  2: PRESENT,
};

/** A snapshot in its parts. */
export interface Stored {
  readonly state: RunState;
  /** The `time.end` that the run began with, which its mesh and its steps go by. Version 1 does not say. */
  readonly plannedEnd?: number;
  /** The mesh, if it is refined. The splits are pairs of x and y, in cells of the grid. */
  readonly mesh?: { readonly grid: readonly number[]; readonly splits: Float64Array };
  /** For the last step and the one before: the kernel's records of the nodes that a thin solid gave several values. */
  readonly sides: readonly Float64Array[];
  readonly fields: Float64Array;
}

/** The numbers in a snapshot of this many splits and nodes. */
export function packedLength(bodies: number, splits: number, nodes: number): number {
  return 1 + PRESENT.progress + PRESENT.body * bodies + PRESENT.head + 2 * splits + 4 * nodes;
}

/** Leaves room for the fields at its end. */
export function pack({ state, plannedEnd = 0, mesh, sides }: Omit<Stored, "fields">, nodes: number): Float64Array {
  const splits = mesh?.splits ?? [];
  const snapshot = new Float64Array(
    packedLength(state.bodies.length, splits.length / 2, nodes) + sides[0].length + sides[1].length,
  );
  const bodies = state.bodies.flatMap((body) => [
    ...body.pose,
    ...body.velocity,
    ...body.olderVelocity,
    body.olderAngle,
    body.retiredAt,
    ...LOADS.map((key) => body.loads[key]),
    ...body.meshedPose,
    body.margin,
    body.stride,
    body.meshedTime,
  ]);
  const head = [
    plannedEnd,
    mesh ? 1 : 0,
    splits.length / 2,
    sides[0].length,
    sides[1].length,
    ...(mesh?.grid ?? new Array<number>(GRID_FIELDS).fill(0)),
  ];
  const start = [VERSION, ...PROGRESS.map((key) => state[key]), ...bodies, ...head];
  snapshot.set(start);
  snapshot.set(splits, start.length);
  snapshot.set([...sides[0], ...sides[1]], start.length + splits.length);
  return snapshot;
}

/** Returns nothing if the snapshot is too short, or of no known version. Version 1 gives its bodies no stride. */
export function unpack(snapshot: Float64Array, { bodies, time }: Model): Stored | undefined {
  const lengths = LENGTHS[snapshot[0]];
  if (!lengths) return undefined;
  const headAt = 1 + lengths.progress + lengths.body * bodies.length;
  if (snapshot.length < headAt + lengths.head) return undefined;
  const state: RunState = {
    ...NO_PROGRESS,
    ...named(PROGRESS.slice(0, lengths.progress), snapshot.subarray(1)),
    bodies: bodies.map((_, index) =>
      unpackBody(snapshot.subarray(1 + lengths.progress + lengths.body * index).subarray(0, lengths.body)),
    ),
  };
  if (lengths.head === 0) {
    const automatic = time?.step === undefined && { interval: 0, tick: 0, level: 0 };
    return { state: { ...state, allowedStep: 0, ...automatic }, sides: [], fields: snapshot.subarray(headAt) };
  }
  const [plannedEnd, isRefined, splitCount, ofLast, ofOlder, ...grid] = snapshot.subarray(
    headAt,
    headAt + lengths.head,
  );
  const rest = snapshot.subarray(headAt + lengths.head);
  const [sidesAt, olderAt, fieldsAt] = [2 * splitCount, 2 * splitCount + ofLast, 2 * splitCount + ofLast + ofOlder];
  const counts = [splitCount, ofLast / SIDE_FIELDS, ofOlder / SIDE_FIELDS];
  if (!counts.every((count) => Number.isInteger(count) && count >= 0) || fieldsAt > rest.length) return undefined;
  const sides = [rest.subarray(sidesAt, olderAt), rest.subarray(olderAt, fieldsAt)];
  const mesh = isRefined === 1 && { mesh: { grid, splits: rest.subarray(0, sidesAt) } };
  return { state, plannedEnd, ...mesh, sides, fields: rest.subarray(fieldsAt) };
}

function unpackBody(values: Float64Array): BodyRecord {
  const [pose, velocity, olderVelocity] = [0, 3, 6].map((start) => triple((k) => values[start + k]));
  const [x = 0, y = 0, angle = 0, margin = 0, stride = 0, meshedTime = 0] = values.subarray(11 + LOADS.length);
  const loads = named(LOADS, values.subarray(11));
  return {
    pose,
    velocity,
    olderVelocity,
    olderAngle: values[9],
    retiredAt: values[10],
    loads,
    meshedPose: [x, y, angle],
    meshedTime,
    margin,
    stride,
  };
}

function named<Key extends string>(keys: readonly Key[], values: Float64Array): Record<Key, number> {
  return Object.fromEntries(keys.map((key, k) => [key, values[k]])) as Record<Key, number>;
}
