import type { Command } from "commander";

export const addPagesCommands: (program: Command) => void = () => {};
