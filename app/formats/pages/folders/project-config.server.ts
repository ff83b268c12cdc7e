import { readFirst } from "./files.server";

const CONFIG_EXTENSIONS = ["ts", "mts", "js", "mjs", "cjs"];
const COMMENT = /^\s*(?:\/\/.*|\/\*[^]*?\*\/)/gm;

/** A config file's source. It is read and never run, so only literal values can be found in it. */
export const readConfig = (project: string, name: string): string =>
  readFirst(
    project,
    CONFIG_EXTENSIONS.map((extension) => `${name}.${extension}`),
  ).replace(COMMENT, "");

export const configString = (config: string, key: string): string | undefined =>
  new RegExp(`\\b${key}["']?\\s*:\\s*["'\`]([^"'\`$]*)["'\`]`).exec(config)?.[1];

/** Whether package.json lists a package whose name matches this regular expression. */
export const dependsOn = (project: string, name: string): boolean =>
  new RegExp(`"(?:${name})"\\s*:`).test(readFirst(project, ["package.json"]));
