import { bodyPanel } from "../edit/body-panel.ts";
import { Draft } from "../edit/draft.ts";
import { sceneEditor } from "../edit/editor.ts";
import { acceptFiles } from "../edit/files.ts";
import { bodyHandles } from "../edit/handles.ts";
import { flowPanel } from "../edit/sliders.ts";
import { Hud } from "../hud/hud.ts";
import { Player } from "../player/player.ts";
import { prefersStillness } from "../player/view.ts";
import { followAddress } from "./address.ts";
import { gallery } from "./gallery.ts";
import { heading } from "./heading.ts";
import { themeChoice, viewOptions } from "./options.ts";
import { attempt, part } from "./parts.ts";
import { copyButtons, saveButtons } from "./sharing.ts";

const host = part("player");
const player = new Player((type, detail) => host.dispatchEvent(new CustomEvent(type, { detail })));
const hud = new Hud(host.attachShadow({ mode: "open" }), player);
const draft = new Draft(player);

document.addEventListener("visibilitychange", () => player.setVisible(!document.hidden));
player.setVisible(!document.hidden);
player.setLoop(true);
if (!prefersStillness()) player.play();
const openExample = followAddress(player, draft);

heading(player, draft);
viewOptions(player);
themeChoice(player);
flowPanel(player, draft);
bodyPanel(player, draft);
host.append(bodyHandles(player, draft));
sceneEditor(player, draft);
acceptFiles(player, draft);
copyButtons(player, draft);
saveButtons(player);
gallery(player, draft, openExample);
player.onChange(() => {
  hud.body = draft.selected;
});

// The first frames do not wait for the charts.
const loadCharts = (): Promise<void> => attempt(async () => (await import("./charts.ts")).charts(player, draft));
host.addEventListener("frame", () => setTimeout(loadCharts, 500), { once: true });
