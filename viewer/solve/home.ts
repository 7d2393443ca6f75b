/** The folder that the viewer is served from. The build puts this module one level below it. */
export const HOME = import.meta.url.replace(/[^/]*\/[^/]*$/, "");
