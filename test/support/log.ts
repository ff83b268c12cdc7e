const BROWSER = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
export const CRAWLER = "Mozilla/5.0 (compatible; Googlebot/2.1)";

let lineCount = 0;

/** A combined log. A request is a missing path, or `{path, status, times, at, referrer, agent}`. No two lines are alike. */
export const logOf = (...requests) =>
  requests
    .flat()
    .flatMap((request) => {
      const {
        path,
        status = 404,
        times = 1,
        at = Date.now(),
        referrer = "-",
        agent = BROWSER,
      } = typeof request === "string" ? { path: request } : request;
      const [, day, month, year, time] = new Date(at).toUTCString().split(" ");
      const line = () =>
        `192.0.2.1 - - [${day}/${month}/${year}:${time} +0000] "GET ${path} HTTP/1.1" ${status} ${++lineCount} "${referrer}" "${agent}"\n`;
      return Array.from({ length: times }, line);
    })
    .join("");
