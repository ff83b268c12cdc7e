import type { Command } from "commander";

export const addPublishCommands: (program: Command) => void = () => {};
