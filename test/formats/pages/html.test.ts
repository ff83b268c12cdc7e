import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeHtml } from "~/formats/pages/html/decode-html";
import { readHtml } from "~/formats/pages/html/read-html";
import { finishPages } from "~/formats/pages/html/site-wide";

const contentOf = (...pages) => finishPages(pages.map((html, i) => ({ path: `/${i}`, draft: readHtml(html).draft })));

test("a page keeps its main text and headings, and not what stands around them", () => {
  const [page] = contentOf(`<html lang=de><title> Tee &amp; Tassen </title><body class="has-sidebar">
    <header><a href="/">Acme</a> Free delivery</header><div id="cookie-banner">Accept?</div>
    <main><nav>On this page</nav><header><h1>Tee</h1></header><p>Gr<b>ü</b>n,<br>schwarz.<script>x()</script>
    <section id="cookies"><h2>Cookies<a class="headerlink" href="#cookies">¶</a></h2><p>With tea.</section></main>
    <footer>Imprint</footer>`);
  expect(page).toEqual({
    path: "/0",
    title: "Tee & Tassen",
    language: "de",
    headings: ["Tee", "Cookies"],
    anchors: ["", "cookies"],
    text: "Grün, schwarz. With tea.",
  });
});

test("with no <main> and no telling names, menus, notices and what every page repeats are still left out", () => {
  const page = (name) => `<title>${name} - Docs - Acme</title><h1>Acme</h1>
    <div class="a"><a href="/">Home</a> | <a href="/shop">Shop</a></div><div class="b">Call us on weekdays</div>
    <div class="c">We use cookies to count visits. <a href="/ok">OK</a></div>
    <table><tr><td><h2>${name}</h2>About <a href="/x">${name}</a> and more besides.</table><p>© 2026 Acme`;
  expect(contentOf(...["Tea", "Cups", "Pots"].map(page))[1]).toEqual({
    path: "/1",
    title: "Cups",
    headings: ["Cups"],
    text: "About Cups and more besides.",
  });
});

test.each([
  [
    ["Acme", "Tea | Acme", "Red - Blue | Acme"],
    ["Acme", "Tea", "Red - Blue"],
  ],
  [
    ["Acme: Tea", "Acme: Cups: a guide", "Acme: Pots"],
    ["Tea", "Cups: a guide", "Pots"],
  ],
  [
    ["Shirt - Red", "Shirt - Blue", "Hat - Red", "Scarf - Green"],
    ["Shirt - Red", "Shirt - Blue", "Hat - Red", "Scarf - Green"],
  ],
])("only the site's own name leaves the titles %j", (titles, expected) => {
  expect(contentOf(...titles.map((title) => `<title>${title}</title>`)).map(({ title }) => title)).toEqual(expected);
});

test("the text stops at 1,000 characters", () => {
  expect(contentOf(`<p>${"word ".repeat(5000)}`)[0].text.length).toBeGreaterThan(990);
  expect(contentOf(`<p>${"word ".repeat(5000)}`)[0].text.length).toBeLessThanOrEqual(1000);
});

test.each([
  ["<meta charset=windows-1251>", [0xd7, 0xe0, 0xe9], "", "Чай"],
  ['<META http-equiv="Content-Type" content="text/html; charset=EUC-KR">', [0xc2, 0xf7], "", "차"],
  ["<meta charset=utf-8>", [0x82, 0xa8, 0x92, 0x83], "text/html; charset=Shift_JIS", "お茶"],
  ["<meta charset=iso-8859-1>", [0x80, 0xe9], "", "€é"],
  ["", [0xe9], "", "é"],
  ["<meta charset=nonsense>", [0xc3, 0xa9], "", "é"],
])("the code page of %s is honoured", (head, bytes, type, text) => {
  expect(decodeHtml(Buffer.concat([Buffer.from(head), Buffer.from(bytes), Buffer.from(".")]), type)).toBe(
    `${head}${text}.`,
  );
});

test("a page that scripts fill is known as a shell", () => {
  const shell = `<title>App</title><div id="root"></div><noscript>Please turn JavaScript on to use this application, as it needs it.</noscript><script src="/a.js"></script>`;
  expect([readHtml(shell).isShell, readHtml(`<h1>Hello</h1>${shell}`).isShell]).toEqual([true, false]);
});

test("any markup gives content within its limits, with no control character", () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ..."<main> </main> <h1> </h2> <title> </title> <nav> <a> </a> <svg> <!-- --> <script> &#0; &#xD800; <p".split(
        " ",
      ),
    ),
    fc.string({ unit: "binary", maxLength: 300 }),
  );
  const holds = (pieces) => {
    const [{ title = "", text = "", headings = [] }] = contentOf(pieces.join(""));
    expect(text.length).toBeLessThanOrEqual(1000);
    expect([title, text, ...headings].join("")).not.toMatch(/[\p{Cc}\p{Cs}]/u);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 40 }), holds), { seed: 1, numRuns: 300 });
  expect(readHtml(`<p>Kept</p>${"<div>".repeat(200_000)}`).draft.blocks).toEqual(["Kept"]);
});
