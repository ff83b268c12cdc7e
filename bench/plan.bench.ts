// Whole `pathmend plan` processes, on made-up sites in which every page has moved.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { madeUpWords } from "./support/made-up-text";
import { measured } from "./support/measure";
import { scratchFolder } from "./support/processes";
import { checkTarget } from "./target";

type Plan = { path: string; verdict: string; suggestions: { target: string }[] }[];

const nameOf = (page: number): string => madeUpWords(page, 4).join("-");
const oldPath = (page: number): string => (page % 2 ? `/archive/${page % 40}/${nameOf(page)}.html` : `/node/${page}`);
const newPath = (page: number): string => `/topics/${madeUpWords(page % 40, 1).join("")}/${nameOf(page)}/`;

/** Half of the old paths share no word with the new ones, and a tenth of each text is rewritten. */
function plan(pages: number) {
  const folder = scratchFolder();
  const files = [oldPath, newPath].map((pathOf, side) => {
    const lines = Array.from({ length: pages }, (_, page) => {
      const words = [...madeUpWords(side * 1e6 + page + 5e6, 15), ...madeUpWords(-page - 1, 150)];
      const headings = [madeUpWords(page + 2e6, 3).join(" ")];
      return JSON.stringify({
        path: pathOf(page),
        title: nameOf(page).replaceAll("-", " "),
        headings,
        text: words.join(" ").slice(0, 1000),
      });
    });
    writeFileSync(join(folder, `${side}.jsonl`), lines.join("\n"));
    return join(folder, `${side}.jsonl`);
  });
  const run = measured<Plan>(process.env, "plan", ...files);
  const right = run.result.filter(({ suggestions }, page) => suggestions[0]?.target === newPath(page)).length;
  console.log(
    `${pages} against ${pages} pages: ${run.seconds.toFixed(1)} s, ${run.megabytes} MB, ${right} right first`,
  );
  return run;
}

const [small, large] = [plan(5000), plan(50_000)];
checkTarget(
  `ten times the pages in at most 12 times as long (${(large.seconds / small.seconds).toFixed(1)})`,
  large.seconds <= 12 * small.seconds,
);
checkTarget("50,000 against 50,000 pages in under 1 GB", large.megabytes < 1000);
