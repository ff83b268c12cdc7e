import { expect, test } from "vitest";
import { missPath, speaksForPath } from "~/engine/paths/request-path";

test.each([
  ["/?p=999&utm_source=a", "/?p=999"],
  ["/index.php?option=com_content&id=7&sid=0a1b2c3d4e5f60718293", "/index.php?id=7&option=com_content"],
  ["/blog/?p=12", "/blog/?p=12"],
  ["/product?id=7&sort=price", "/product?id=7"],
  ["/publications?file=reports/2010.pdf", "/publications?file=reports%2F2010.pdf"],
  ["/get?f=http://a.example/b.pdf&q=c.pdf", "/get?f=http%3A%2F%2Fa.example%2Fb.pdf"],
  ["/?q=node/12", "/?q=node%2F12"],
  ["/shoes?p=2&page=3", "/shoes"],
  ["/?s=my+illness&q=my+illness", "/"],
  ["/index.php?id=ann@example.com&email=a&token=abc", "/index.php"],
  ["/view?id=3f2a9c1e-77b0-4c1d-9e55-0a1b2c3d4e5f", "/view"],
  ["/view?id=Zx81kQp0Lm42vBn7Rt", "/view"],
  ["/reset-password.php?id=7", "/reset-password.php"],
  ["/index.php?page=../../etc/passwd", "/index.php"],
])("%s is stored as %s", (url, stored) => {
  expect(missPath(url, [])).toBe(stored);
  expect(missPath(stored, [])).toBe(stored);
});

test("a 404 speaks for a path unless a query that was dropped may have caused it", () => {
  const urls = ["/a", "/a?fbclid=1&utm_medium=b", "/?p=9&x=1", "/search?q=nothing", "/a?page=99"];
  expect(urls.map((url) => speaksForPath(url, []))).toEqual([true, true, true, false, false]);
});
