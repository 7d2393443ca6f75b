import type { BodyResult, BodyState, HistoryEntry } from "../../src/solver/result.ts";
import type { Draft } from "../edit/draft.ts";
import { whenChanged } from "../hud/dom.ts";
import type { Player } from "../player/player.ts";
import { Chart } from "./chart.ts";
import { part } from "./parts.ts";

const IN_TIME: { title: string; series: string[]; read(body: BodyState): readonly number[] }[] = [
  { title: "Force in time", series: ["x", "y"], read: ({ force }) => force },
  { title: "Torque in time", series: [""], read: ({ torque }) => [torque] },
  { title: "Position in time", series: ["x", "y"], read: ({ position }) => position },
];
/** A sudden start gives loads in its first steps that would flatten all the rest. */
const START_STEPS = 3;

/** The chosen body's loads and path in time, and the stresses along its surface at the playhead. */
export function charts(player: Player, draft: Draft): void {
  const seek = (time: number): void => {
    player.pause();
    player.seek(Math.min(time, player.shown?.solvedTime ?? 0));
  };
  const inTime = IN_TIME.map((options) => new Chart({ ...options, seek }));
  const surface = new Chart({ title: "Along the surface", series: ["pressure", "shear"] });
  const [whenLayoutChanges, whenHistoryGrows, whenFrameChanges] = [whenChanged(), whenChanged(), whenChanged()];

  player.onChange(() => {
    const { shown, flow } = player;
    if (!shown || !flow) return;
    const index = draft.selected ?? shown.leadingBody;
    const body: BodyResult | undefined = flow.frame.bodies[index];
    whenLayoutChanges([shown.steady, !body], () => {
      const wanted = body ? [...(shown.steady ? [] : inTime), surface] : [];
      part("charts").replaceChildren(...wanted.map(({ element }) => element));
    });
    if (!body) return;

    const progress = shown.state === "solving" ? Math.floor((100 * shown.solvedTime) / shown.end) : -1;
    whenHistoryGrows([shown, index, shown.steady || progress], () => {
      const steps = shown.history.filter(({ bodies }) => !bodies[index].retired);
      IN_TIME.forEach(({ series, read }, chart) => {
        const columns = series.map((_, column) => steps.map(({ bodies }) => read(bodies[index])[column]));
        inTime[chart].setData([steps.map(timeOf), ...columns], shown.end, rangeAfterStart(columns));
      });
    });
    whenFrameChanges([flow.frame, index], () => {
      IN_TIME.forEach(({ read }, chart) => {
        inTime[chart].setPlayhead(flow.frame.time, read(body));
      });
      let passed = 0;
      const along = body.surface.map(({ length }) => {
        passed += length;
        return passed - length / 2;
      });
      surface.setData(
        [along, body.surface.map(({ pressure }) => pressure), body.surface.map(({ shear }) => shear)],
        passed,
      );
    });
  });
  player.changed();
}

const timeOf = ({ time }: HistoryEntry): number => time;

function rangeAfterStart(columns: number[][]): [number, number] | undefined {
  const values = columns.flatMap((column) => column.slice(START_STEPS));
  if (values.length < 4 * START_STEPS) return undefined;
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}
