import type { Command } from "commander";

export const addExportCommands: (program: Command) => void = () => {};
