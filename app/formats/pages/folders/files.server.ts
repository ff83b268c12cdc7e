import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** The text of the first of these files that exists, or an empty string. */
export function readFirst(folder: string, names: string[]): string {
  const file = names.map((name) => join(folder, name)).find((path) => existsSync(path));
  return file ? readFileSync(file, "utf8") : "";
}

/** Every file's path from the folder, with forward slashes. Hidden files, packages and linked folders are left out. */
export function listFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return listFiles(path).map((file) => `${entry.name}/${file}`);
    return entry.isFile() || (existsSync(path) && statSync(path).isFile()) ? [entry.name] : [];
  });
}
