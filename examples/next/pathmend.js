export const site = { server: process.env.PATHMEND_URL ?? "http://127.0.0.1:4040", site: "localhost" };

export const options = {
  ...site,
  token: process.env.PATHMEND_TOKEN,
  pollMs: 2000, // So that a publish shows at once. The default is 30 seconds.
};
