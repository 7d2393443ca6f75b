import { type Example, examples } from "../../src/examples/index.ts";
import { compileScene, parseScene, type SceneInput } from "../../src/scene/index.ts";
import type { Source } from "../player/open.ts";
import type { Player } from "../player/player.ts";

const UNDO_DEPTH = 100;

/** The scene that the user is working on, with its undo history. Each scene is a value that is never changed. */
export class Draft {
  scene?: SceneInput;
  /** A scene that was opened but has faults, kept so that the editor can show them. */
  rejected?: unknown;
  /** The example that the scene is, if it is unchanged. */
  example?: Example;
  /** The example that it was made from. */
  basis?: Example;
  /** The user has changed it since it was opened. */
  edited = false;
  selected?: number;
  private readonly player: Player;
  private readonly past: SceneInput[] = [];
  private future: SceneInput[] = [];

  constructor(player: Player) {
    this.player = player;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  open(source: Source): void {
    const scene = "recording" in source ? source.recording.scene : source.scene;
    if (!this.player.open(source)) {
      this.rejected = scene;
      return;
    }
    this.remember();
    this.selected = undefined;
    this.adopt(scene as SceneInput);
    this.edited = false;
  }

  /** Makes a change that can be undone. Throws an `InputError`, and changes nothing, if the scene is not valid. */
  commit(scene: SceneInput): void {
    compileScene(parseScene(scene));
    this.remember();
    this.become(scene);
  }

  /** Shows a scene for the moment, while a drag or a slider is on its way. */
  preview(scene: SceneInput): void {
    this.player.load(scene);
  }

  /** Goes back from a preview. */
  restore(): void {
    this.player.load(this.scene);
  }

  select(index?: number): void {
    this.selected = index;
    this.player.changed();
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: SceneInput[], to: SceneInput[]): void {
    const scene = from.pop();
    if (!scene || !this.scene) return;
    to.push(this.scene);
    this.become(scene);
  }

  private remember(): void {
    if (this.scene) this.past.push(this.scene);
    if (this.past.length > UNDO_DEPTH) this.past.shift();
    this.future = [];
  }

  private become(scene: SceneInput): void {
    this.player.load(scene);
    this.adopt(scene);
  }

  private adopt(scene: SceneInput): void {
    const text = JSON.stringify(scene);
    this.scene = scene;
    this.rejected = undefined;
    this.edited = true;
    this.example = examples.find((example) => JSON.stringify(example.scene) === text);
    this.basis = examples.find(({ title }) => title === scene.title);
    if (this.selected !== undefined && !scene.bodies?.[this.selected]) this.selected = undefined;
  }
}
