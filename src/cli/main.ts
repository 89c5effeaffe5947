import { inspect } from "node:util";
import { CommanderError } from "commander";
import { asUserError, failureReport } from "../build/report.ts";
import { UserError } from "../common/diagnostic.ts";
import { tuneV8 } from "../host/node/v8.ts";
import { finish } from "./outcome.ts";
import { createProgram } from "./program.ts";
import { printable } from "./terminal.ts";

tuneV8();

const json = process.argv.includes("--json");

function fail(error: unknown): void {
  const known = asUserError(error);
  if (!known) console.error(inspect(error).replace(/.+/g, printable));
  const message = `Coldframe failed through a fault of its own (${String(error)}). Please report it, with the lines above.`;
  const reported = known ?? new UserError(1, { code: "internal", message });
  finish(failureReport(reported), [], { json });
  process.exitCode = reported.exitCode;
}

// The reader may close the pipe early, as in `coldframe build --json | head`.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await createProgram(async (command) => void (process.exitCode = await command())).parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) fail(error);
  else if (error.exitCode !== 0 && json)
    fail(new UserError(2, { code: "usage", message: error.message.replace(/^error: /, "") }));
  else process.exitCode = error.exitCode === 0 ? 0 : 2;
}
