import type { DecodedFrame } from "../../src/formats/frame-layout.ts";
import { compileScene, type Model, type Scene } from "../../src/scene/index.ts";
import { isWhollyFree } from "../../src/scene/mobility.ts";
import type { Frame, Simulation, SimulationOptions, Solver, Target, Warning } from "../../src/solver/index.ts";
import { startPose } from "../flow/solids.ts";
import { distanceBetween, Hand } from "./hand.ts";
import { handledModel, isClear, liveScene, matchBodies } from "./live-model.ts";
import type { NumberedScene } from "./protocol.ts";
import { disturbed, velocityOf } from "./starting-flow.ts";

interface Stage {
  readonly id: number;
  readonly scene: Scene;
  readonly model: Model;
}

export type LiveStep =
  | { readonly id: number; readonly frame: Frame; readonly accuracy: number; readonly warnings: readonly Warning[] }
  /** What the reader did has been undone, and the run goes on with the scene `id`. */
  | { readonly id: number; readonly setback: string };

/** After a restart from the last frame, a second failure within this many steps is the scene's own. */
const RECOVERY_STEPS = 10;

function stageOf({ id, scene: written }: NumberedScene): Stage {
  const scene = liveScene(written);
  return { id, scene, model: compileScene(scene) };
}

/** A run with no end that goes on from a frame, through changes of its scene and with bodies led by hand. */
export class LiveEngine {
  private readonly solver: Solver;
  private readonly options: SimulationOptions;
  /** The last good frame, and the scene that it belongs to. */
  private frame: DecodedFrame;
  private stage: Stage;
  private hands: Hand[];
  private simulation?: Simulation;
  /** What the reader had done to the bodies when `simulation` was opened. */
  private handling = "";
  private wanted?: NumberedScene;
  private refusal?: string;
  /** The frame is that of a steady flow: its bodies do not count, and its symmetry is to be broken. */
  private fromSteady: boolean;
  private stepsSinceFailure = Number.POSITIVE_INFINITY;

  constructor(
    solver: Solver,
    scene: NumberedScene,
    frame: DecodedFrame,
    options: { fromSteady?: boolean; maxMemoryBytes?: number } = {},
  ) {
    this.solver = solver;
    this.options = { endless: true, maxMemoryBytes: options.maxMemoryBytes };
    this.stage = stageOf(scene);
    this.frame = frame;
    this.fromSteady = options.fromSteady ?? false;
    this.hands = this.handsAtRest();
  }

  get time(): number {
    return this.frame.time;
  }

  /** A body is on its way to where the reader wants it. */
  get busy(): boolean {
    return this.hands.some(({ busy }) => busy);
  }

  /** Of several changes between two steps, only the last counts. */
  change(scene: NumberedScene): void {
    this.wanted = scene;
  }

  steer(index: number, target: Target): void {
    const [hand, body] = [this.hands[index], this.stage.model.bodies[index]];
    if (!hand || this.frame.bodies[index].retired) return;
    const movesByItself = body.motion.some(({ kind }) => kind !== "fixed");
    if (hand.touched || movesByItself || isClear(this.stage, index, hand.place)) {
      hand.lead(body, this.frame.bodies[index], target);
    } else this.refusal = "This body is joined to a wall or to another body, so it cannot move while the flow runs.";
  }

  release(index: number): void {
    this.hands[index]?.release(this.stage.model.bodies[index]);
  }

  /** Throws if the scene fails by itself, with no help from the reader. */
  step(): LiveStep {
    const { refusal, wanted } = this;
    this.refusal = this.wanted = undefined;
    const isDriven = wanted !== undefined || this.hands.some(({ held }) => held);
    if (refusal && !wanted) return { id: this.stage.id, setback: refusal };
    try {
      return this.advance(wanted ? stageOf(wanted) : this.stage);
    } catch (error) {
      this.close();
      this.hands = this.handsAtRest();
      if (isDriven) {
        const cause = error instanceof Error ? error.message : String(error);
        return {
          id: this.stage.id,
          setback: `The flow could not follow that change, and goes on without it. ${cause}`,
        };
      }
      if (this.stepsSinceFailure < RECOVERY_STEPS) throw error;
      this.stepsSinceFailure = 0;
      return this.step();
    }
  }

  close(): void {
    this.simulation?.close();
    this.simulation = undefined;
  }

  private advance(stage: Stage): LiveStep {
    const { bodies } = stage.model;
    const sources = stage === this.stage ? [...bodies.keys()] : matchBodies(this.stage.scene, stage.scene);
    const hands = sources.map((source, index) => this.handFor(stage, index, source));
    const simulation = this.simulationOf(stage, hands, sources);
    hands.forEach(({ held, target }, index) => {
      if (held || isWhollyFree(stage.model, index)) simulation.steer(index, target);
    });
    simulation.advance();
    const frame = simulation.frame();
    sources.forEach((source, index) => {
      const isClearAt = (pose: Target): boolean => isClear(stage, index, pose);
      if (source !== undefined)
        hands[index].follow(bodies[index], this.frame.bodies[source], frame.bodies[index], isClearAt);
    });
    [this.frame, this.stage, this.hands, this.fromSteady] = [frame, stage, hands, false];
    this.stepsSinceFailure++;
    return { id: stage.id, frame, accuracy: stage.scene.accuracy ?? 0, warnings: simulation.result().warnings };
  }

  private handFor({ model }: Stage, index: number, source?: number): Hand {
    if (source === undefined) return new Hand();
    const hand = this.hands[source];
    const [before, body] = [this.stage.model.bodies[source], model.bodies[index]];
    const { position, angle } = this.frame.bodies[source];
    // A body that has just been fixed stays where it is.
    if (body.stationary && !before.stationary) hand.place = { position, angle };
    else if (body.stationary) hand.rearrange(before, body);
    return hand;
  }

  /** The open simulation if it still fits, or else its successor. */
  private simulationOf(stage: Stage, hands: readonly Hand[], sources: readonly (number | undefined)[]): Simulation {
    const handling = JSON.stringify(
      hands.map(({ touched, held, place }, index) => [touched, held && !isWhollyFree(stage.model, index), place]),
    );
    const { simulation, frame } = this;
    if (simulation && stage === this.stage && handling === this.handling) return simulation;
    const model = handledModel(stage.scene, stage.model, hands);
    const field = (): ReturnType<typeof velocityOf> =>
      this.fromSteady ? disturbed(velocityOf(frame, model), model) : velocityOf(frame, model);
    const states = sources.map((source) =>
      source === undefined || this.fromSteady ? undefined : frame.bodies[source],
    );
    const successor = this.solver.open(model, {
      ...this.options,
      ...(simulation
        ? { carryOn: { simulation, bodies: sources } }
        : { from: { time: frame.time, bodies: states, velocityAt: field() } }),
    });
    this.close();
    this.simulation = successor;
    this.handling = handling;
    return successor;
  }

  private handsAtRest(): Hand[] {
    return this.stage.model.bodies.map((body, index) => {
      const hand = new Hand();
      const { position, angle } = this.frame.bodies[index];
      if (!this.fromSteady && distanceBetween(startPose(body), { position, angle }, body) > 1e-9)
        hand.place = { position, angle };
      return hand;
    });
  }
}
