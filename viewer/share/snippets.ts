import { DEFAULT_VIEW, type View } from "../player/view.ts";
import { encodeLink } from "./link.ts";

export interface Snippet {
  readonly scene: object;
  readonly view: View;
  /** The scene's name, if it is an unchanged example. */
  readonly example?: string;
}

const escapeAttribute = (text: string): string => text.replace(/[&"<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** `home` is the viewer's folder, with its closing slash. */
export function elementCode(home: string, { scene, view, example }: Snippet): string {
  const show = [...view.show].sort().join(" ");
  const attributes = [
    example && `example="${example}"`,
    view.field !== DEFAULT_VIEW.field && `field="${view.field}"`,
    show !== [...DEFAULT_VIEW.show].sort().join(" ") && `show="${show}"`,
    view.zoom !== 1 && `zoom="${Number(view.zoom.toPrecision(3))}"`,
    "autoplay loop",
  ];
  // Without a "<", no text in the scene can end the script element.
  const json = JSON.stringify(scene).replaceAll("<", "\\u003c");
  const content = example ? "" : `\n  <script type="application/json">${json}</script>\n`;
  return [
    `<script type="module" src="${escapeAttribute(home)}cutwater-view.js"></script>`,
    `<cutwater-view ${attributes.filter(Boolean).join(" ")}>${content}</cutwater-view>`,
  ].join("\n");
}

export function iframeCode(home: string, { scene, view }: Snippet, title: string): string {
  const address = escapeAttribute(`${home}embed.html?autoplay&loop#${encodeLink({ scene, view })}`);
  const size = 'width="640" height="480" style="border: 0; max-width: 100%"';
  return `<iframe src="${address}" title="${escapeAttribute(title)}" ${size} loading="lazy"></iframe>`;
}

/** For a POSIX shell. A scene in time gets its first chunk. */
export function curlCommand(endpoint: string, scene: object, steady: boolean): string {
  const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const body = JSON.stringify(steady ? scene : { scene, frames: false });
  const url = `${endpoint}api/v1/${steady ? "solve" : "chunk"}`;
  return `curl ${quote(url)} -H 'Content-Type: application/json' --data-binary ${quote(body)}`;
}
