// What `pathmend-client/route-hints` is under Node, where folders can be read too.
export * from "../hints/index";
export { collectRoutes, generateRoutesFile } from "./collect-routes";
