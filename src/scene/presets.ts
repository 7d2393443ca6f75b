import type { Method } from "./model.ts";

export const PRESETS: Readonly<Record<Method["preset"], Omit<Method, "preset">>> = {
  robust: { gamma0: 0.02, multiplierDegree: 1, ghostVelocity: 0.1, ghostPressure: 0.001, coupling: "implicit" },
  paper: { gamma0: 0.05, multiplierDegree: 0, ghostVelocity: 0, ghostPressure: 0, coupling: "explicit" },
};
