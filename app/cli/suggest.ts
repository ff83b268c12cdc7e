import type { Command } from "commander";

export const addSuggestCommands: (program: Command) => void = () => {};
