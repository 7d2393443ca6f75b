import { InputError } from "../../src/errors.ts";
import { Hud } from "../hud/hud.ts";
import { exampleScene, fetchSource, parseSceneText } from "../player/open.ts";
import { Player } from "../player/player.ts";
import { parseField, parseOverlays, prefersStillness } from "../player/view.ts";
import type { Wishes } from "./element.ts";

/** Ties a player to an element's attributes and events. */
export class Embed {
  readonly player: Player;
  private readonly host: HTMLElement;
  private readonly hud: Hud;
  /** The inline scene may be parsed after the element starts, or be replaced later. */
  private readonly children = new MutationObserver(() => {
    if (!this.host.hasAttribute("src") && !this.host.hasAttribute("example")) this.open();
  });
  private opening?: AbortController;
  private reopenQueued = false;

  constructor(host: HTMLElement, root: ShadowRoot, wishes: Wishes) {
    this.host = host;
    this.player = new Player((type, detail) => host.dispatchEvent(new CustomEvent(type, { detail })));
    this.hud = new Hud(root, this.player);
    this.player.solvers.choose(host.getAttribute("endpoint"));
    if (wishes.playing ?? (this.flag("autoplay") && !prefersStillness())) this.player.play();
    if (wishes.scene) this.setScene(wishes.scene);
    else this.open();
    if (wishes.time !== undefined) this.player.seek(wishes.time);
    for (const name of ["field", "show", "zoom", "loop", "controls", "transparent"]) this.attributeChanged(name);
    this.children.observe(host, { childList: true, subtree: true, characterData: true });
  }

  setScene(scene: object): void {
    this.opening?.abort();
    this.reopenQueued = false;
    this.player.load(scene);
  }

  attributeChanged(name: string): void {
    const { player } = this;
    const value = this.host.getAttribute(name);
    try {
      if (name === "field") player.setView({ field: parseField(value) });
      else if (name === "show") player.setView({ show: parseOverlays(value) });
      else if (name === "zoom") player.setView({ zoom: Number(value) || 1, centre: undefined });
      else if (name === "loop") player.setLoop(this.flag(name));
      else if (name === "controls") this.hud.setMode("bare", value === "none");
      else if (name === "transparent") this.hud.setMode("transparent", this.flag(name));
      else if (name === "endpoint") player.solvers.choose(value);
      else if (name === "example" || name === "src") this.openSoon();
      else if (this.flag("autoplay") && !prefersStillness()) player.play();
    } catch (error) {
      player.fail(error);
    }
  }

  destroy(): void {
    this.opening?.abort();
    this.reopenQueued = false;
    this.children.disconnect();
    this.player.destroy();
    this.hud.destroy();
  }

  /** Frameworks write `autoplay="false"` for off. */
  private flag(name: string): boolean {
    return (this.host.getAttribute(name) ?? "false") !== "false";
  }

  /** A script may remove one source and set the other. */
  private openSoon(): void {
    this.reopenQueued = true;
    queueMicrotask(() => {
      if (this.reopenQueued) this.open();
      this.reopenQueued = false;
    });
  }

  private async open(): Promise<void> {
    this.opening?.abort();
    this.opening = new AbortController();
    const { signal } = this.opening;
    const src = this.host.getAttribute("src");
    const example = this.host.getAttribute("example");
    const inline = (this.host.querySelector("script") ?? this.host).textContent?.trim();
    try {
      if (src) {
        const source = await fetchSource(src, signal);
        if (!signal.aborted) this.player.open(source);
      } else if (example !== null) this.player.load(exampleScene(example));
      else if (inline) this.player.load(parseSceneText(inline));
    } catch (error) {
      if (!signal.aborted) this.player.fail(error instanceof InputError ? error : InputError.at("src", String(error)));
    }
  }
}
