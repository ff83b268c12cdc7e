import { vi } from "vitest";
import { isUserError } from "~/base/errors";
import { createProgram } from "~/cli/program";

/** Runs commands in this process, one at a time. It saves a child's start-up where the process itself is not the point. */
export function inProcess(variables: Record<string, string>) {
  async function run(args: string[]) {
    const output = { stdout: "", stderr: "" };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    const spies = [
      vi.spyOn(console, "log").mockImplementation((text) => (output.stdout += `${text}\n`)),
      vi.spyOn(console, "error").mockImplementation((text) => (output.stderr += `${text}\n`)),
      vi.spyOn(process.stdout, "write").mockImplementation((text) => Boolean((output.stdout += text))),
    ];
    try {
      await (await createProgram(args[0])).parseAsync(args, { from: "user" });
      return { code: Number(process.exitCode ?? 0), ...output };
    } catch (error) {
      if (!isUserError(error)) throw error;
      return { code: 1, stdout: output.stdout, stderr: `${output.stderr}pathmend: ${error.message}\n` };
    } finally {
      process.exitCode = undefined;
      for (const spy of spies) spy.mockRestore();
      vi.unstubAllEnvs();
    }
  }

  async function json(...args: string[]) {
    const { code, stdout, stderr } = await run([...args, "--json"]);
    if (code !== 0) throw new Error(`pathmend ${args.join(" ")} failed: ${stderr}`);
    return JSON.parse(stdout);
  }
  return { run, json };
}
