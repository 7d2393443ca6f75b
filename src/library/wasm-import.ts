/** The type of `import solver from "cutwater/cutwater.wasm"` in a Worker. */
declare const solver: WebAssembly.Module;
export default solver;
