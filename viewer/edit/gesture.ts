import { withComponent } from "../../src/exports/shown-box.ts";
import { parseScene, type SceneInput } from "../../src/scene/index.ts";
import { mobilityOf } from "../../src/scene/mobility.ts";
import type { Vec2 } from "../../src/scene/model.ts";
import { type Pose, startOffset } from "../flow/solids.ts";
import type { Player } from "../player/player.ts";
import type { Setup } from "../player/setup.ts";
import { resizedBody, rounded, withBody, withMovedBody } from "./changes.ts";
import type { Draft } from "./draft.ts";
import { parameterNamed } from "./parameters.ts";

export interface Placement extends Pose {
  readonly scale: number;
}

/**
 * One move, turn or resize of a body. In a run that is under way it takes the body through the fluid. In a steady flow,
 * or at the start of a run, it changes where the scene has the body.
 */
export class Gesture {
  readonly index: number;
  readonly setup: Setup;
  readonly start: Placement;
  now: Placement;
  /** The scene as it stands would be refused. */
  refused = false;
  private readonly player: Player;
  private readonly draft: Draft;
  private readonly base: SceneInput;
  /** The whole periods from the body in the picture to the solver's, whose position is never wrapped. */
  private readonly periods: Vec2;
  private steering = false;

  constructor(player: Player, draft: Draft, setup: Setup, index: number, { position, angle }: Pose) {
    const { box } = setup;
    this.player = player;
    this.draft = draft;
    this.setup = setup;
    this.index = index;
    this.base = draft.scene ?? setup.scene;
    const wrapped = box.periodic.includes(true) ? box.toScene(box.wrap(box.fromScene(position))) : position;
    this.periods = [position[0] - wrapped[0], position[1] - wrapped[1]];
    this.start = { position: wrapped, angle, scale: 1 };
    this.now = this.start;
  }

  update(change: Partial<Placement>): void {
    const { player, periods } = this;
    if (this.now === this.start) this.steering = (player.playing || !!player.flow?.frame.time) && player.goLive();
    this.now = this.allowed({ ...this.now, ...change });
    const { position, angle, scale } = this.now;
    if (this.steering && scale === 1) {
      player.live.steer(this.index, { position: [position[0] + periods[0], position[1] + periods[1]], angle });
      player.playhead.hurried = true;
      player.play();
    } else this.refused = !this.draft.preview(this.scene());
    player.changed();
  }

  finish(keep: boolean): void {
    const { player, draft } = this;
    if (this.now === this.start) return;
    if (this.steering) player.live.release(this.index);
    player.playhead.hurried = false;
    const scene = this.scene();
    const changes = keep && scene !== this.base;
    if (!changes || !draft.attempt(() => draft.commit(scene, { restart: !this.steering }))) draft.restore();
    player.changed();
  }

  /** A body of revolution moves along its axis, and grows about it. One that spans a periodic box can only be shifted. */
  private allowed(wanted: Placement): Placement {
    const { start, setup, index } = this;
    const { axis, bodies } = setup.model;
    const angle = mobilityOf(setup.model, bodies[index])[2] ? wanted.angle : start.angle;
    const scale = bodies[index].spans.includes(true) ? 1 : wanted.scale;
    if (!axis) return { ...wanted, angle, scale };
    const distance = scale * (start.position[axis.radial] - axis.level);
    return { position: withComponent(wanted.position, axis.radial, axis.level + distance), angle, scale };
  }

  /** A body that is steered keeps its place in the scene, but a parameter that is its angle of attack follows. */
  private scene(): SceneInput {
    const { base, index, setup, start, now } = this;
    const written = (base.bodies ?? [])[index];
    const resized = (): SceneInput =>
      withBody(base, index, resizedBody(written, parseScene(base).bodies[index], now.scale, setup.model));
    const scene = now.scale === 1 ? base : resized();
    const turned = now.angle !== start.angle && (!this.steering || parameterNamed(base, written.alpha));
    const moved = String(now.position) !== String(start.position) && !this.steering;
    const pixel = setup.box.unit / (this.player.stage.camera?.scale ?? 1000);
    const [dx, dy] = startOffset(setup.model.bodies[index], now.angle);
    const position = rounded([now.position[0] - now.scale * dx, now.position[1] - now.scale * dy], pixel, setup.model);
    const pose = { position: moved ? position : undefined, angle: turned ? now.angle : undefined };
    return moved || turned ? withMovedBody(scene, index, pose) : scene;
  }
}
