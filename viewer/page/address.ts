import type { Draft } from "../edit/draft.ts";
import { whenChanged } from "../hud/dom.ts";
import { exampleScene } from "../player/open.ts";
import type { Player } from "../player/player.ts";
import { decodeLink, encodeLink, isLink, type Shared } from "../share/link.ts";
import { exampleView } from "./example-views.ts";
import { notify } from "./parts.ts";

const FIRST_EXAMPLE = "falling-ellipse";

/**
 * Opens what the page's address names, and keeps an edited scene in the address, so that a reload loses nothing.
 * Returns a way to go to an example.
 */
export function followAddress(player: Player, draft: Draft): (name: string) => void {
  const show = (name: string): void => {
    draft.open({ scene: exampleScene(name) });
    player.setView(exampleView(name));
  };
  const showShared = ({ scene, view, time }: Shared): void => {
    draft.open({ scene });
    player.setView(view);
    if (time === undefined) return;
    player.pause();
    player.seek(time);
  };
  let opened = "";
  const open = (): void => {
    const link = isLink(location.hash) ? location.hash : "";
    if (opened === `?${location.search}${link}`) return;
    opened = `?${location.search}${link}`;
    try {
      if (link) showShared(decodeLink(link));
      else show(new URLSearchParams(location.search).get("example") ?? FIRST_EXAMPLE);
    } catch (error) {
      player.fail(error);
    }
  };
  addEventListener("popstate", open);
  open();

  const once = whenChanged();
  player.onChange(() =>
    once([draft.scene], () => {
      const { scene, example } = draft;
      if (!scene || !draft.edited) return;
      try {
        const address = example ? `?example=${example.name}` : `#${encodeLink({ scene, view: player.view })}`;
        history.replaceState(null, "", location.pathname + address);
      } catch {
        // The scene is too large for a link. Copying one says so.
        history.replaceState(null, "", location.pathname);
      }
      opened = `?${location.search}${location.hash}`;
    }),
  );

  return (name) => {
    history.pushState(null, "", `?example=${name}`);
    opened = "";
    notify("");
    open();
  };
}
