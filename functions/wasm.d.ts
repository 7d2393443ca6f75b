/** Wrangler compiles an imported WASM file, since a Worker may not compile one from bytes. */
declare module "*.wasm" {
  const module: WebAssembly.Module;
  export default module;
}
