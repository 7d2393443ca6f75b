import { spawnSync } from "node:child_process";

/** A Python that has these modules. Debian's packages serve /usr/bin/python3, which need not be first on PATH. */
export function findPython(modules: readonly string[]): string | undefined {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["/usr/bin/python3", "python3", "python"];
  return candidates.find((python) => spawnSync(python, ["-c", `import ${modules.join(", ")}`]).status === 0);
}
