export {
  addressOf,
  countedWork,
  lastChange,
  prepareSamples,
  queryBlocked,
  queryFlux,
  queryLoads,
  queryPoints,
  queryProbe,
  querySurface,
  querySurfaceSamples,
  queryTriangleSamples,
  unknownCount,
} from "./api/queries";
export { begin, build, defineBody, defineExposed, placeBody, setBodyStatus, setMethod } from "./api/setup";
export * from "./api/solving";
export { peakBytes } from "./support/memory";
