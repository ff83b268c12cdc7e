import { expect } from "vitest";
import { createMatcher } from "~client/matcher";
import { readRedirects } from "~/formats/redirects/read-rules.server";

export const read = (content, options = {}) =>
  readRedirects(Buffer.from(content), { hosts: ["example.com"], targetHosts: ["other.example"], ...options });

const FLAGS = { ignoreCase: " any-case", dropsQuery: " no-query" };
const written = (rule) =>
  `${rule.source} ${rule.target} ${rule.status}` +
  Object.entries(FLAGS)
    .map(([flag, word]) => (rule[flag] ? word : ""))
    .join("");

export const rulesIn = (content, options?) => read(content, options).rules.map(written);

export const differencesIn = (content, options?) =>
  read(content, options)
    .differences()
    .map(({ lines, message }) => `${lines.join()}: ${message}`)
    .join("\n");

export function answersOf(file, requests) {
  const matcher = createMatcher(file.rules.filter(({ isEnabled }) => isEnabled !== false));
  return requests.map((url) => {
    const match = matcher.match(url);
    return match ? [match.status, match.location ?? []].flat().join(" ") : "404";
  });
}

/** Each row is a line of the file and all that it gives: its rules, then a pattern for why something is not taken. */
export function expectLines(format, rows, options?) {
  const file = read(rows.map(([line]) => line).join("\n"), options);
  const found = rows.map(([text], index) => [
    text,
    ...file.rules.filter(({ line }) => line === index + 1).map(written),
    ...file.rejected.filter(({ line }) => line === index + 1).map(({ reason }) => reason),
  ]);
  expect(found).toEqual(
    rows.map((row) => row.map((one) => (one instanceof RegExp ? expect.stringMatching(one) : one))),
  );
  expect(file.format).toBe(format);
  return file;
}
