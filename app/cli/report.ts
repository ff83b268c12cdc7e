import type { Command } from "commander";

export const addReportCommands: (program: Command) => void = () => {};
