import { examples } from "../../src/examples/index.ts";
import type { Draft } from "../edit/draft.ts";
import { h, setAttributes, whenChanged } from "../hud/dom.ts";
import type { Player } from "../player/player.ts";
import { prefersStillness } from "../player/view.ts";
import { reynoldsLabel } from "./heading.ts";
import { part } from "./parts.ts";

const thumbnails = import.meta.glob<string>("../thumbnails/*.avif", { eager: true, query: "?url", import: "default" });

export function gallery(player: Player, draft: Draft, openExample: (name: string) => void): void {
  const cards = examples.map(({ name, title, description, reynolds }) => {
    const card = h(
      "a",
      { class: "card", href: `?example=${name}` },
      h("img", { loading: "lazy", alt: "", src: thumbnails[`../thumbnails/${name}.avif`] }),
      h("h3", {}, title, " ", h("span", { class: "badge" }, reynoldsLabel(reynolds))),
      h("p", {}, description),
    );
    card.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      openExample(name);
      if (!prefersStillness()) player.play();
      player.stage.element.focus({ preventScroll: true });
      scrollTo(0, 0);
    });
    return card;
  });
  part("cards").append(...cards.map((card) => h("li", {}, card)));
  // Following the anchor would put it in the address, in place of a link that holds the scene.
  part("to-examples").addEventListener("click", (event) => {
    event.preventDefault();
    part("examples").scrollIntoView({ behavior: prefersStillness() ? "auto" : "smooth" });
    cards[0].focus({ preventScroll: true });
  });

  const once = whenChanged();
  player.onChange(() =>
    once([draft.example], () => {
      cards.forEach((card, index) => {
        setAttributes(card, { "aria-current": examples[index] === draft.example });
      });
    }),
  );
}
