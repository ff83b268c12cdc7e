/** @type {import("@remix-run/dev").VitePluginConfig} */
export default {
  buildDirectory: "build/web",
  future: {
    v3_fetcherPersist: true,
    v3_lazyRouteDiscovery: false,
    v3_relativeSplatPath: true,
    v3_singleFetch: false,
    v3_throwAbortReason: true,
  },
};
