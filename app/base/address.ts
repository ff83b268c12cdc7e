/** The full address of one of Pathmend's routes. `new URL(route, origin)` would drop a path that the origin has. */
export const addressOf = (origin: string, route = ""): string => origin.replace(/\/+$/, "") + route;
