import { createProxy } from "pathmend-client/next-proxy";
import { options } from "./pathmend";

export default createProxy(options);

export const config = { matcher: "/shop/:path*" };
