import { expect, test } from "vitest";
import { formatNumber } from "~/base/words";
import { COMMANDS, createProgram } from "~/cli/program";
import { storedSettings } from "~/steps/sites/default-settings";
import { settingsSchema } from "~/steps/sites/settings";

test("each command is listed under its own file", async () => {
  for (const names of Object.keys(COMMANDS)) {
    const { commands } = await createProgram(names.split(" ")[0]);
    expect(commands.map((command) => command.name()).join(" ")).toBe(names);
  }
});

test.each([{}, { threshold: 0.5, retentionDays: null, editDistance: { deburr: false } }])(
  "the stored settings %j read as the schema would read them",
  (stored) => expect(storedSettings(JSON.stringify(stored))).toEqual(settingsSchema.parse(stored)),
);

test.each([0, 999, 1000, -123_456, 1_234_567_890, 1234.5678, 1e21])("%d is written as in American English", (value) =>
  expect(formatNumber(value)).toBe(value.toLocaleString("en-US")),
);
