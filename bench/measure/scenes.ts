import { example, type SceneData } from "../../validation/scenes.ts";

export const FALL = example("falling-ellipse");
export const PAPER_FALL = example("falling-ellipse", { "method.preset": "paper" });
export const FALL_TIME = FALL.time as { readonly step: number; readonly end: number };
export const FALL_STEPS = Math.round(FALL_TIME.end / FALL_TIME.step);

export const fall = (cells: readonly number[], steps = FALL_STEPS): SceneData =>
  example("falling-ellipse", { "domain.cells": cells, "time.step": FALL_TIME.end / steps });

export const manufactured = (cells: number): SceneData => example("manufactured", { "domain.cells": [cells, cells] });

/** Without the exact solution, no error norms are taken. */
export const withoutNorms = ({ exact: _, ...scene }: SceneData): SceneData => scene;

export const cylinder = (cells: readonly number[]): SceneData => example("cylinder-steady", { "domain.cells": cells });
