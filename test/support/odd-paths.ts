import fc from "fast-check";

export const SEEDED = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 2000) };

const PIECES =
  "% %25 %2 %2f %2E %34 %41 %c3 %A5 %E2 %ED%A0%80 %0d%0a %5c 4 1 a F / / // \\ * : . & = + ( $ å \ud800 \udc00 😀 \u200b \r \n \t".split(
    " ",
  );

export const oddText = fc
  .array(
    fc.oneof({ weight: 6, arbitrary: fc.constantFrom(" ", ...PIECES) }, fc.string({ unit: "binary", maxLength: 1 })),
    { maxLength: 8 },
  )
  .map((pieces) => pieces.join(""));

export const oddPath = oddText.map((text) => `/${text.replace(/[?#]/g, "")}`);
