export { collectRoutes, generateRoutesFile } from "./collect-routes";
export { fileStore } from "./file-store";
