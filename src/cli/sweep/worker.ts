import { parentPort, workerData } from "node:worker_threads";
import { localPlace } from "../place.ts";
import { failureOf, solveValue } from "./outcome.ts";

const place = await localPlace(workerData as WebAssembly.Module);

parentPort?.on("message", async (scene: unknown) => {
  parentPort?.postMessage(await solveValue(place, scene).catch(failureOf));
});
