// Without this, Next.js takes Pathmend's own folder, which has a lockfile too, for the root of the project.
export default { turbopack: { root: import.meta.dirname }, outputFileTracingRoot: import.meta.dirname };
